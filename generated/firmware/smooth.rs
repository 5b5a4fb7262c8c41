// sgsym firmware 25 2 --input int16 --taps exact --method recursive --mode mirror --target rust --name smooth
//
// A module that needs only `core`. Savitzky-Golay smoothing, window 25, degrees 2 and 3, at the centre.
//
// Each output is the estimate, computed exactly and rounded to nearest, ties away from zero. It is never more than
// 0.5 from the true value, and lies in [-43507, 43506].
// No input can make anything overflow. Counted from the newest sample, a slow signal is delayed by 12 samples.

/// The samples in one window.
pub const WINDOW: usize = 25;
/// A sample.
pub type In = i16;
/// An estimate.
pub type Out = i32;
/// The fractional bits of `Out`.
#[allow(dead_code)]
pub const FRAC_BITS: u32 = 0;

/// Oldest sample first.
#[allow(dead_code)]
pub static TAPS: [i16; WINDOW] = [
    -253, -138, -33, 62, 147, 222, 287, 342, 387, 422, 447, 462, 467, 462, 447, 422, 387, 342, 287, 222, 147, 62,
    -33, -138, -253,
];

// Returns sum / 5175, to nearest with ties away from zero. The sum lies in [-225148080, 225142905], and the bounds
// below hold for all of that range. The constants add half a unit, for the rounding, and 43507 whole ones, so that
// the dividend is never negative.
fn round(sum: i32) -> Out {
    let raised = (sum as u32).wrapping_add(225151312);
    // 51871 / 2^28 <= 1/5175, so part1 is never too large. It leaves rest1 <= 18450.
    let part1 = ((raised >> 13) as u16 as u32).wrapping_mul(51871) >> 15;
    let rest1 = raised.wrapping_sub(part1.wrapping_mul(5175));
    // 3242 / 2^24 exceeds 1/5175 by too little to change the quotient of any number to 18450.
    let quotient = part1.wrapping_add((rest1 as u16 as u32).wrapping_mul(3242) >> 24);
    quotient.wrapping_sub(43507) as i32
}

/// Returns the estimate from one window, oldest sample first.
#[allow(dead_code)]
pub fn at(window: &[In; WINDOW]) -> Out {
    estimate(window)
}

fn estimate(samples: &[In]) -> Out {
    let samples = &samples[..WINDOW];
    let mut sum: i32 = 0;
    // The weights are symmetric, so mirrored samples share one product.
    for (k, &weight) in TAPS[..WINDOW / 2].iter().enumerate() {
        let mirror = WINDOW - 1 - k;
        sum += weight as i32 * (samples[k] as i32 + samples[mirror] as i32);
    }
    sum += TAPS[12] as i32 * samples[12] as i32;
    round(sum)
}

// By age, the taps are a polynomial. Its sum comes first, and each later one weights the window with the next
// difference of it. When every sample ages by one, a sum gains the one after it. Unsigned arithmetic wraps exactly,
// so nothing drifts.
#[derive(Clone, Debug)]
struct Sums {
    sum0: u32,
    sum1: u32,
    sum2: u32,
}

fn advance(s: &mut Sums, entering: In, leaving: In) {
    s.sum0 = s.sum0
        .wrapping_add(s.sum1)
        .wrapping_sub((entering as u32).wrapping_mul(253))
        .wrapping_add((leaving as u32).wrapping_mul(378));
    s.sum1 = s.sum1
        .wrapping_add(s.sum2)
        .wrapping_add((entering as u32).wrapping_mul(115))
        .wrapping_add((leaving as u32).wrapping_mul(135));
    s.sum2 = s.sum2.wrapping_add(((leaving as i32 - entering as i32) * 10) as u32);
}

// Returns the sums as if the window held nothing but `first`.
const fn settled(first: In) -> Sums {
    Sums {
        sum0: (first as u32).wrapping_mul(5175),
        sum1: 0u32.wrapping_sub((first as u32).wrapping_mul(125)),
        sum2: 0u32.wrapping_sub((first as u32).wrapping_mul(250)),
    }
}

// The true value fits in the signed word, so it is the sum that `at` computes.
fn result(s: &Sums) -> Out {
    round(s.sum0 as i32)
}

/// An input or an output had the wrong length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code)]
pub struct WrongLength;

/// The state of one stream.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub struct Filter {
    sums: Sums,
    samples: [In; WINDOW],
    next: u8,
}

#[allow(dead_code)]
impl Filter {
    /// Starts a stream, as if `first` had always been the input.
    pub const fn new(first: In) -> Self {
        Self {
            sums: settled(first),
            samples: [first; WINDOW],
            next: 0,
        }
    }

    /// Takes the next sample, and returns the estimate for the latest window.
    pub fn push(&mut self, sample: In) -> Out {
        let entering = sample;
        let oldest = if (self.next as usize) < WINDOW { self.next as usize } else { 0 };
        advance(&mut self.sums, entering, self.samples[oldest]);
        self.samples[oldest] = entering;
        self.next = oldest as u8 + 1;
        result(&self.sums)
    }

    /// Fills `out` by calls of `push`, on `input[0]`, `input[stride]` and so on. If the input is too short for
    /// that, nothing is done.
    pub fn push_block(&mut self, input: &[In], stride: usize, out: &mut [Out]) -> Result<(), WrongLength> {
        if !out.is_empty() && (out.len() - 1).saturating_mul(stride) >= input.len() {
            return Err(WrongLength);
        }
        for (k, place) in out.iter_mut().enumerate() {
            *place = self.push(input[k * stride]);
        }
        Ok(())
    }
}

// Returns sample k of the input, as it is with 12 more before it and 12 after.
fn padded(input: &[In], k: usize) -> In {
    let last = input.len() - 1;
    let k = k.abs_diff(12);
    input[if k > last { last - (k - last) } else { k }]
}

/// Filters a whole record. `out[k]` is the estimate from the window that starts at `input[k - 12]`.
/// Past each end, the samples are mirrored about the end one.
/// The two must be as long as each other, and no shorter than the window.
#[allow(dead_code)]
pub fn block(input: &[In], out: &mut [Out]) -> Result<(), WrongLength> {
    let n = input.len();
    if n < WINDOW || out.len() != n {
        return Err(WrongLength);
    }
    let summed = |k| padded(input, k);
    let mut sums = settled(0);
    for k in 0..WINDOW {
        advance(&mut sums, summed(k), 0);
    }
    out[0] = result(&sums);
    for (k, place) in out[1..].iter_mut().enumerate() {
        advance(&mut sums, summed(k + WINDOW), summed(k));
        *place = result(&sums);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    // The window that gives the highest output, the one that gives the lowest, and at the end some noise.
    static INPUT: [In; 79] = [
        -32768, -32768, -32768, 32767, 32767, 32767, 32767, 32767, 32767, 32767, 32767, 32767, 32767, 32767, 32767,
        32767, 32767, 32767, 32767, 32767, 32767, 32767, -32768, -32768, -32768, 32767, 32767, 32767, -32768,
        -32768, -32768, -32768, -32768, -32768, -32768, -32768, -32768, -32768, -32768, -32768, -32768, -32768,
        -32768, -32768, -32768, -32768, -32768, 32767, 32767, 32767, -15363, 1610, -24425, -28269, 14465, 25136,
        28581, -2873, 2237, 32356, 20774, 32115, 4267, -14382, -7099, -5550, -3544, 29796, 32412, 31431, -23453,
        18024, 8395, 22753, 4755, -16847, -29620, -25696, 15847,
    ];

    macro_rules! check {
        ($found:expr, $right:expr) => {
            assert_eq!($found, $right)
        };
    }

    #[test]
    fn stream() {
        let places = [
            0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48, 49, 50,
            52, 54, 56, 58, 60, 62, 64, 66, 68, 70, 72, 74, 76, 78,
        ];
        let expected: [i32; 41] = [
            -32768, -32768, -37720, -37352, -32679, -24714, -14469, -2957, 8807, 19812, 29044, 38694, 43506, 33742,
            27664, 25270, 19584, 11619, 2387, -7099, -15824, -22776, -26943, -27310, -39100, -43507, -39951, -28746,
            -23567, -20306, -12548, -7298, -249, 7952, 12033, 9855, 9264, 7861, 12419, 15704, 9784,
        ];
        let mut filter = Filter::new(INPUT[0]);
        for (k, &sample) in INPUT.iter().enumerate() {
            let pushed = filter.push(sample);
            if let Some(check) = places.iter().position(|&place| place == k) {
                let window = core::array::from_fn(|j| INPUT[(k + 1 + j).saturating_sub(WINDOW)]);
                check!(pushed, expected[check]);
                check!(at(&window), expected[check]);
            }
        }
        assert_eq!(filter.sums.sum0, 50632265);
        assert_eq!(filter.sums.sum1, 4280983666);
        assert_eq!(filter.sums.sum2, 4293024496);

        let channels: [In; 158] = core::array::from_fn(|k| INPUT[k / 2]);
        let mut out = [Out::default(); 79];
        assert_eq!(Filter::new(INPUT[0]).push_block(&channels, 2, &mut out), Ok(()));
        for (&place, right) in places.iter().zip(expected) {
            check!(out[place], right);
        }
    }

    #[test]
    fn record() {
        let places = [
            0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
        ];
        let expected: [i32; 29] = [
            -3012, -2187, -272, 1074, 3320, 2283, 1318, 3143, 8574, 11058, 11487, 10758, 12419, 13695, 15704, 14650,
            9784, 9395, 9408, 8747, 4913, 498, -570, -2083, 91, -2243, -5177, -7158, -7062,
        ];
        let mut out = [Out::default(); 29];
        assert_eq!(block(&INPUT[..WINDOW - 1], &mut out[..WINDOW - 1]), Err(WrongLength));
        assert_eq!(block(&INPUT[INPUT.len() - out.len()..], &mut out), Ok(()));
        for (place, right) in places.iter().zip(expected) {
            check!(out[*place], right);
        }
    }
}

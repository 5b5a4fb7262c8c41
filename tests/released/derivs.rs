// Prints what each function of a filter with --derivs 0,1,2 gives. LOW and HIGH bound its input.
mod f;

fn main() {
    let sample = |k: i64| (LOW + (k * k * 7919 + k * 104729) % (HIGH - LOW + 1)) as f::In;
    let input: Vec<f::In> = (0..f::WINDOW as i64 + 6).map(sample).collect();
    let window = core::array::from_fn(|k| input[k]);
    println!("{:?}", (f::d0_at(&window), f::d1_at(&window), f::d2_at(&window)));
    let mut filter = f::Filter::new(input[1]);
    println!("{:?}", input.iter().map(|&x| filter.push_all(x)).map(|r| (r.d0, r.d1, r.d2)).collect::<Vec<_>>());
}

// Prints what each function of a filter gives. LOW and HIGH bound its input.
mod f;

fn main() {
    let sample = |k: i64| (LOW + (k * k * 7919 + k * 104729) % (HIGH - LOW + 1)) as f::In;
    let input: Vec<f::In> = (0..f::WINDOW as i64 + 6).map(sample).collect();
    let mut out = vec![0 as f::Out; input.len()];
    println!("{:?} {:?}", f::block(&input, &mut out), f::block(&input[..1], &mut out[..1]));
    println!("{:?} {:?}", f::at(&core::array::from_fn(|k| input[k])), out);
    let mut filter = f::Filter::new(input[1]);
    println!("{:?}", input.iter().map(|&x| filter.push(x)).collect::<Vec<_>>());
}

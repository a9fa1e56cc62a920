extern "sutra" {
    fn draw(scores: &[f64]) -> usize;
    fn draw_from<T>(scores: &[f64], options: &[T]) -> T;
    fn flip(t: f64) -> bool;
    fn observe(condition: bool);
    fn chance(event: impl Fn() -> bool) -> f64;
    fn chances<T>(value: impl Fn() -> T, values: &[T]) -> Vec<f64>;
    fn expected(value: impl Fn() -> f64) -> f64;
    fn likeliest<T>(value: impl Fn() -> T) -> T;
    fn best_case<T>(value: impl Fn() -> T) -> T;
    fn log_evidence(work: impl Fn()) -> f64;
}

fn die(lean: f64) -> i32 {
    1 + draw(&[lean, 0.0, 0.0, 0.0, 0.0, 0.0]) as i32
}

fn high() -> f64 {
    let a = die(0.0);
    observe(a + die(0.0) >= 10);
    a as f64
}

fn weather() -> &'static str {
    if flip(0.2) { draw_from(&[0.0, 0.0], &["rain", "snow"]) } else { "sun" }
}

fn adds(digits: &[i32]) {
    let mut carry = 0;
    for digit in digits {
        let column = die(0.0) + die(0.0) - 2 + carry;
        observe(column % 6 == *digit);
        carry = column / 6;
    }
    observe(carry == 1);
}

fn seven(lean: f64) -> f64 {
    chance(|| die(lean) + die(lean) == 7)
}

fn answers(lean: f64, digits: Vec<i32>) -> (f64, f64, f64, Vec<f64>, (i32, &'static str), &'static str) {
    let evidence = log_evidence(|| adds(&digits));
    let odds = chances(weather, &["sun", "rain"]);
    (seven(lean), expected(high), evidence, odds, likeliest(|| (die(lean), "pips")), best_case(weather))
}

//! Each kind of special value turns up within a default run, whatever the seed. An even sample of
//! these ranges would have none of them.

use super::*;

#[track_caller]
fn assert_found<const N: usize>(axis: fn(&str) -> Result<Axis>, wanted: fn([f64; N]) -> bool) {
    assert_found_by(Strategy::Hunt, [""; N].map(axis), wanted);
    assert_found_by(Strategy::Auto, [""; N].map(axis), wanted);
}

#[track_caller]
fn assert_found_by<const N: usize>(
    strategy: Strategy,
    axes: [Result<Axis>; N],
    wanted: fn([f64; N]) -> bool,
) {
    for seed in 0..10 {
        let config = support::config(strategy, seed, axes.clone());
        let found =
            tests(&config).take(1000).any(|t| wanted(std::array::from_fn(|i| t[i].to_f64())));
        assert!(found, "{strategy}, seed {seed}");
    }
}

#[test]
fn values_a_little_off_a_landmark_or_a_limit() {
    let auto = Strategy::Auto;
    assert_found_by(auto, [Axis::any::<i64>("")], |[n]| (65_500.0..65_530.0).contains(&n));
    assert_found_by(auto, [Axis::any::<i32>("")], |[n]| (-160.0..-130.0).contains(&n));
    assert_found_by(auto, [Axis::real("", 0.0, 50.0)], |[x]| {
        (1e-14..1e-9).contains(&(x - 1.0).abs())
    });
}

#[test]
fn marked_values_of_several_fields_at_once() {
    let time = [Axis::int("", 0, 23), Axis::int("", 0, 59), Axis::int("", 0, 59)];
    assert_found_by(Strategy::Auto, time, |[hour, minute, _]| (hour, minute) == (12.0, 0.0));
}

#[test]
fn landmarks() {
    assert_found(Axis::any::<f64>, |[x]| x == 0.0 && x.is_sign_negative());
    assert_found(Axis::any::<f32>, |[x]| x == f32::from_bits(1).into());
    assert_found(Axis::any::<i32>, |[a, b]| a == i32::MAX.into() && b == 1.0);
}

#[test]
fn magnitudes() {
    assert_found(Axis::any::<i64>, |[n]| (-100.0..-10.0).contains(&n));
    assert_found(|name| Axis::real(name, 0.0, 1.0), |[x]| (1e-200..1e-30).contains(&x));
}

#[test]
fn limits_and_round_numbers() {
    assert_found(Axis::any::<i64>, |[n]| n == 65_536.0);
    assert_found(Axis::any::<u64>, |[n]| n == 999_999_999.0);
    assert_found(Axis::any::<u64>, |[n]| n > 86_400.0 && n < 1e15 && n % 86_400.0 == 0.0);
    assert_found(|name| Axis::real(name, 3.0, 1e5), |[x]| x.fract() == 0.5);
}

#[test]
fn relations() {
    assert_found(Axis::any::<i32>, |[a, b]| a == -b && a.abs() > 1e5);
    assert_found(Axis::any::<i32>, |[a, b]| a == b + 1.0 && (1e5..1e9).contains(&a.abs()));
    assert_found(Axis::any::<f64>, |[a, b, c, d]| a == c && b == d && a != b && a.fract() != 0.0);
    assert_found(Axis::any::<i64>, |all: [f64; 6]| {
        all.iter().all(|n| n.abs() < 5.0) && all.contains(&2.0) && all.contains(&-1.0)
    });
}

#[test]
fn a_constant_meets_every_value_of_an_option() {
    let config = hunt(1, [Axis::any::<i64>(""), Axis::category("", 20)]);
    let mut met = [false; 20];
    for test in tests(&config).take(1000).filter(|test| test[0] == Value::Int(100)) {
        met[test[1].to_f64() as usize] = true;
    }
    assert_eq!(met, [true; 20]);
}

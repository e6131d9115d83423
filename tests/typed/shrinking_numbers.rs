//! A number shrinks alike as an axis, mapped, and within a list.

use vppart::{Strategy, assume, input::*};

use crate::{failure, report, seeded};

#[track_caller]
fn assert_shrinks<I: Inputs>(inputs: I, expected: &str, property: impl Fn(I::Values) -> bool) {
    for seed in 1..=10 {
        let mut config = seeded(seed);
        config.set_strategy(Strategy::Hunt).set_max_tests(20_000).unwrap();
        let report = report(&config, &inputs, &property);
        assert_eq!(format!("{:?}", failure(&report, &inputs)), expected, "{report}");
    }
}

#[track_caller]
fn assert_least(number: Input<i64>, least: i64, fails: impl Fn(i64) -> bool) {
    assert_shrinks(&number, &least.to_string(), |n| !fails(n));
    assert_shrinks(number.clone().map(|n| n), &least.to_string(), |n| !fails(n));
    assert_shrinks(vec_of("ns", number, ..), &format!("[{least}]"), |ns| {
        !ns.into_iter().any(&fails)
    });
}

#[track_caller]
fn assert_least_pair(most: i64, least: (i64, i64), fails: impl Fn(i64, i64) -> bool) {
    let (number, least) = (integer("n", 0..=most), format!("{least:?}"));
    assert_shrinks((number.clone(), number.clone()), &least, |(a, b)| !fails(a, b));
    assert_shrinks(tuple_of("pair", (number.clone(), number)), &least, |(a, b)| !fails(a, b));
}

#[test]
fn periods_bits_and_stretches() {
    let (wide, count) = (|| integer("n", -1_000_000..=1_000_000), || integer("n", 0..=1_000_000));
    assert_least(wide(), -47, |n| n.rem_euclid(97) == 50);
    assert_least(count(), 5042, |n| n > 5000 && n % 53 == 7);
    assert_least(count(), 0x4100, |n| n & 0x4100 == 0x4100);
    assert_least(count(), 20_000, |n| (20_000..40_000).contains(&n) || n > 300_000);
    assert_least(wide(), -301, |n| !(-300..=5000).contains(&n));
}

#[test]
fn invalid_values_are_stepped_over() {
    let holds = |n: i64| {
        assume(n % 12 == 0);
        n < 5000
    };
    assert_shrinks(integer("n", 0..=1_000_000), "5004", holds);
    assert_shrinks(integer("n", 0..=1_000_000).map(|n| n), "5004", holds);
}

#[test]
fn relations() {
    assert_least_pair(1000, (21, 7), |a, b| a == 3 * b && a > 20);
    assert_least_pair(1000, (51, 981), |a, b| a * b > 50_000);
    assert_least_pair(1000, (57, 57), |a, b| a == b && a > 50 && a % 13 == 5);
    assert_least_pair(1000, (11, 22), |a, b| b > a && a > 10 && b % a == 0);
    assert_least_pair(100, (58, 41), |a, b| a - b == 17 && b > 40);
}

#[test]
fn a_mapped_real_keeps_its_scale() {
    let x = log_real("x", 1e-30..1.0);
    assert_shrinks(&x, "4e-12", |x| x <= 3.3e-12);
    assert_shrinks(x.map(|x| x), "4e-12", |x| x <= 3.3e-12);
}

//! Probes and values of interest.

mod support;

use proptest::prelude::*;
use support::{cases, config, draw, draw_reals, unit_cube};
use vppart::{Axis, Generator, Result, Strategy, Value};

/// Whether, for every one of 20 seeds, one of the first `tests` is `wanted`.
fn always_hits<const N: usize>(
    axes: impl Fn() -> [Result<Axis>; N],
    tests: usize,
    wanted: impl Fn(&[f64]) -> bool,
) -> bool {
    (0..20).all(|seed| {
        let mut generator = Generator::new(&config(Strategy::Spread, seed, axes())).unwrap();
        (0..tests).any(|_| {
            let test: Vec<_> =
                generator.next_values().unwrap().iter().map(|v| v.to_f64()).collect();
            wanted(&test)
        })
    })
}

#[test]
fn zero_and_both_extreme_corners_are_among_the_first_ten_tests() {
    let axes = [Axis::int("n", i64::MIN, i64::MAX), Axis::real("x", -2.0, 3.0)];
    let tests = draw(&config(Strategy::Spread, 0, axes), 10);
    for (n, x) in [(0, 0.0), (i64::MIN, -2.0), (i64::MAX, 3f64.next_down())] {
        assert!(tests.contains(&vec![Value::Int(n), Value::Real(x)]), "{n}, {x}");
    }
}

#[test]
fn probes_reach_what_even_spreading_never_would() {
    let reals = || [Axis::real("", -1e6, 1e6), Axis::real("", -1e6, 1e6)];
    assert!(always_hits(reals, 20_000, |t| t[0] == t[1] && t[0].abs() > 10.0 && t[0].abs() < 9e5));
    assert!(always_hits(reals, 20_000, |t| t[0] != 0.0 && t[0].abs() < 1e-3));
    assert!(always_hits(reals, 20_000, |t| t[1] < -1.0 && t[1] > -9e5 && t[1].fract() == 0.0));
    assert!(always_hits(reals, 20_000, |t| t[0] == 1.0));

    let vast = || [Axis::real("", f64::MIN, f64::MAX)];
    assert!(always_hits(vast, 20_000, |t| (2.0..100.0).contains(&t[0])));
    let wide = || [Axis::uint("", 0, u64::MAX)];
    assert!(always_hits(wide, 20_000, |t| (2.0..100.0).contains(&t[0])));
    assert!(always_hits(wide, 20_000, |t| t[0] > 1e4 && t[0] < 1e15 && t[0].log2().fract() == 0.0));
}

#[test]
fn rounding_a_small_negative_number_gives_no_negative_zero() {
    let axes = [0; 8].map(|_| Axis::real("", -3.0, 3.0));
    let mut values = draw_reals(&config(Strategy::Spread, 0, axes), 5000).concat();
    values.retain(|&x| x == 0.0);
    assert!(!values.is_empty() && values.iter().all(|zero| zero.is_sign_positive()));
}

#[test]
fn probes_take_few_tests_and_can_be_switched_off() {
    let mut config = unit_cube(Strategy::Spread, 4, 3);
    let (with, without) = (draw_reals(&config, 5000), draw_reals(config.set_probes(false), 5000));
    let mut even = without.iter().peekable();
    let is_probe: Vec<bool> = with.iter().map(|test| even.next_if_eq(&test).is_none()).collect();
    let probes = |tests: usize| is_probe[..tests].iter().filter(|&&probe| probe).count();
    assert_eq!([probes(101), probes(401), probes(5000) - probes(1000)], [10, 20, 80]);
    assert!(without.iter().flatten().all(|&x| x != 0.0));
}

#[test]
fn every_value_of_interest_is_tried_early_under_any_strategy() {
    let interests = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0, 0.123];
    for strategy in Strategy::all() {
        let (mut x, mut n) = (Axis::real("x", -1.0, 1.0), Axis::int("n", 0, 1 << 40));
        for interest in interests {
            x.as_mut().unwrap().add_interest(Value::Real(interest)).unwrap();
        }
        n.as_mut().unwrap().add_interest(Value::Int(4242)).unwrap();
        let tests = draw_reals(&config(strategy, 1, [x, n]), 2000);
        for interest in interests {
            assert!(tests[..12].iter().any(|t| t[0].to_bits() == interest.to_bits()), "{strategy}");
        }
        assert!(tests[..12].iter().any(|test| test[1] == 4242.0), "{strategy}");
        assert!(tests[12..].iter().any(|test| !test[0].is_finite()), "{strategy}");
    }
}

fn bound() -> impl proptest::strategy::Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, -3.0..3.0, Just(f64::MAX)]
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn probes_stay_in_range(
        reals in [bound(), bound()], logs in [bound(), bound()], ints: [i64; 2], uints: [u64; 2],
        seed: u64,
    ) {
        let ordered = |[a, b]: [f64; 2]| (a.min(b), a.max(b));
        let (reals, logs) = (ordered(reals), ordered(logs.map(|x| x.abs().max(f64::from_bits(1)))));
        let ints = ints[0].min(ints[1])..=ints[0].max(ints[1]);
        let uints = uints[0].min(uints[1])..=uints[0].max(uints[1]);
        let mut config = config(Strategy::Random, seed, [
            Axis::real("", reals.0, reals.1),
            Axis::log("", logs.0, logs.1),
            Axis::int("", *ints.start(), *ints.end()),
            Axis::uint("", *uints.start(), *uints.end()),
        ]);
        let holds = |(lo, hi): (f64, f64), x: f64| x == lo || lo < x && x < hi;
        for test in draw(config.set_probes(true), 4000) {
            let [Value::Real(x), Value::Real(y), Value::Int(n), Value::Uint(u)] = test[..] else {
                panic!("{test:?} has a value of the wrong kind");
            };
            prop_assert!(holds(reals, x) && holds(logs, y), "{test:?}");
            prop_assert!(ints.contains(&n) && uints.contains(&u), "{test:?}");
        }
    }
}

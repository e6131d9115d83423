//! Which strategy a check runs when none is named, and what it says of the options it covered.

use super::*;

fn unnamed(axis: Result<Axis>) -> Config {
    let mut config = Config::new();
    config.add_axis(axis.unwrap()).unwrap().set_max_tests(20).unwrap();
    config
}

fn strategy_of(config: &Config) -> String {
    json(&report(config, |_| true))["strategy"].as_str().unwrap().into()
}

#[test]
fn a_check_uses_auto_unless_a_released_program_would_notice() {
    let old = || unnamed(Axis::int("", i64::MIN, i64::MAX));
    assert_eq!(strategy_of(&old()), "auto");
    assert_eq!(strategy_of(old().set_probes(true)), "auto");
    assert_eq!(strategy_of(old().set_probes(false)), "spread");
    assert_eq!(strategy_of(old().set_seed(1)), "spread");
    assert_eq!(strategy_of(old().set_seed(0x68_756E << 40)), "hunt");
    assert_says(report(old().set_seed(1), |_| true).text(), "VPPART_STRATEGY=auto");
    assert!(!report(&one_integer(), |_| true).text().contains("auto"));

    let mut closed = Axis::real("", 0.0, 1.0).unwrap();
    closed.set_closed().unwrap();
    for new in [Ok(closed), Axis::any::<i64>(""), Axis::any::<f32>(""), Axis::flags("", &["a"])] {
        assert_eq!(strategy_of(unnamed(new).set_seed(1).set_probes(false)), "hunt");
    }
}

#[test]
fn the_seed_of_a_report_gives_the_same_run_in_code_and_in_the_environment() {
    for probes in [true, false] {
        let mut config = unnamed(Axis::real("", 0.0, 1.0));
        let (first, calls) = run(config.set_probes(probes), |_| true).unwrap();
        let again = runner(&config, NAME, &[("VPPART_SEED", &first.seed().to_string())]).unwrap();
        assert_eq!(drive(again, |_| true).unwrap().1, calls);
        assert_eq!(run(config.set_seed(first.seed()), |_| true).unwrap().1, calls);
    }
}

#[test]
fn a_passing_report_says_how_far_the_tests_that_passed_covered_the_options() {
    let mut config = support::config(Strategy::Hunt, 1, (0..13).map(|_| Axis::category("", 3)));
    assert_says(report(&config, |_| true).text(), "Covered all pairs, all triples of 13 options.");

    let (short, calls) = run(config.set_max_tests(30).unwrap(), |_| true).unwrap();
    let mut triples = std::collections::HashSet::new();
    for test in calls.iter().map(|test| numbers(test)) {
        for (i, j, k) in
            (0..13).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| (i, j, k))))
        {
            triples.insert([i, j, k].map(|axis| (axis, test[axis] as u8)));
        }
    }
    assert_eq!(json(&short)["coverage"][2]["covered"], triples.len());
    assert_says(short.text(), &format!("all pairs, {}% of triples", 100 * triples.len() / 7722));

    let discarding = |test: &[Value]| match test[0] {
        Value::Uint(2) => Outcome::Discarded,
        _ => Outcome::Passed,
    };
    assert_says(report(&config, discarding).text(), "Covered 97% of values");
}

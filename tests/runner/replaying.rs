//! Replay lines.

use proptest::{prop_assert, prop_assert_eq, proptest};

use super::*;

fn replay(config: &Config, name: &str, line: &str) -> Result<(Report, Vec<Vec<Value>>)> {
    drive(runner(config, name, &[("VPPART_REPLAY", line)])?, is_small)
}

/// The line of [`is_small`]'s failure, without the variable's name.
fn line() -> String {
    let report = report(&one_integer(), is_small);
    assert_says(report.text(), report.replay().unwrap());
    report.replay().unwrap().strip_prefix("VPPART_REPLAY=").unwrap().to_owned()
}

#[test]
fn a_line_reproduces_its_failure_in_one_call_under_any_seed_and_strategy() {
    let mut config = one_integer();
    config.set_seed(99).set_strategy(Strategy::Random);
    let line = line();
    let forms =
        [format!("VPPART_REPLAY={line}"), format!(" '{line}'\r"), line.to_uppercase(), line];
    for text in forms {
        let (report, calls) = replay(&config, NAME, &text).unwrap();
        assert_eq!(calls, [[Value::Int(4242)]]);
        assert!(!report.passed());
    }
}

#[test]
fn a_replay_that_passes_says_that_nothing_else_ran() {
    let (report, calls) = replay(&one_integer(), NAME, &line().replace(":4242", ":7")).unwrap();
    assert_eq!(calls, [[Value::Int(7)]]);
    assert_says(report.text(), "nothing else ran");
}

#[test]
fn a_line_leaves_other_properties_alone() {
    let others = [
        (one_integer(), "another"),
        (config(1, [Axis::int("m", 0, 10_000)]), NAME),
        (config(1, [Axis::int("n", 0, 20_000)]), NAME),
        (config(1, [Axis::real("n", 0.0, 10_000.0)]), NAME),
    ];
    for (config, name) in others {
        let (report, calls) = replay(&config, name, &line()).unwrap();
        assert_eq!(calls, run(&config, is_small).unwrap().1);
        assert_says(report.text(), "for another property");
    }
}

#[test]
fn a_damaged_line_is_refused_with_the_reason() {
    let line = line();
    let damaged = [
        ("4242".to_owned(), "v1:KEY:VALUES"),
        (line[..10].to_owned(), "v1:KEY:VALUES"),
        (line.replace("v1", "v2"), "format 2"),
        (line.replace(":4242", ":4242,1"), "holds 2 values"),
        (line.replace(":4242", ":"), "not a value of axis \"n\""),
        (line.replace(":4242", ":42.5"), "not a value of axis \"n\""),
        (line.replace(":4242", ":10001"), "10001 is not a value"),
    ];
    for (text, reason) in damaged {
        assert_error(replay(&one_integer(), NAME, &text), ErrorKind::BadData, reason);
    }
    let mut filtered = one_integer();
    assert_error(replay(filtered.set_filter(is_small), NAME, &line), ErrorKind::BadData, "filter");
}

proptest! {
    #![proptest_config(support::cases(64))]

    #[test]
    fn every_input_round_trips_through_a_line_that_needs_no_quoting(
        seed: u64,
        failing in 0..40_usize,
        name in "\\PC*",
    ) {
        let mut special = Axis::real(&name, -1.0, 1.0).unwrap();
        for x in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0, 5e-324] {
            special.add_interest(Value::Real(x)).unwrap();
        }
        let mut single = Axis::real("", 0.0, 1.0).unwrap();
        single.set_single_precision().unwrap();
        let mut config = config(seed, [
            Ok(special),
            Ok(single),
            Axis::real("", -f64::MAX, f64::MAX),
            Axis::log("", 1e-300, 1e300),
            Axis::int("", i64::MIN, i64::MAX),
            Axis::uint("", 0, u64::MAX),
        ]);
        config.set_max_shrink_calls(0);

        let mut tests = 0..;
        let search = runner(&config, &name, &[]).unwrap();
        let (report, calls) = drive(search, |_| tests.next() != Some(failing)).unwrap();
        let line = report.replay().unwrap();
        prop_assert!(line.chars().all(|c| c.is_ascii_alphanumeric() || "_=:,.-".contains(c)));
        let replayed = replay(&config, &name, line).unwrap().1;
        prop_assert_eq!(format!("{replayed:?}"), format!("{:?}", &calls[failing..]));
    }
}

//! Users' text and extreme values in reports.

use super::*;

pub const AWKWARD_TEXTS: [&str; 9] = [
    "say \"hi\" 'there'",
    "%s %n {} \\",
    "two\nlines\r",
    "größe 温度 🦀",
    "$(ls) `ls`; ls",
    "\u{1b}[2J\u{202e}",
    "# a = b",
    " padded ",
    "\0",
];

#[test]
fn names_labels_and_causes_stay_text() {
    let report_on = |text: &str| {
        let config = config(1, [Axis::labelled(text, &[text])]);
        let runner = runner(&config, text, &[]).unwrap();
        drive(runner, |_| Outcome::Failed(text.to_owned())).unwrap().0
    };
    let ordinary_lines = report_on("ordinary").text().lines().count();
    for text in AWKWARD_TEXTS {
        let report = report_on(text);
        let json = json(&report);
        let (failure, axis) = (&json["failure"], &json["failure"]["input"][0]);
        assert_eq!(
            [&json["property"], &failure["cause"], &axis["name"], &axis["label"]],
            [text; 4]
        );
        assert_eq!(report.json().lines().count(), 1);

        // Only the cause may add lines.
        assert_eq!(report.text().lines().count(), ordinary_lines + text.lines().count() - 1);
        assert!(!report.text().contains(['\u{1b}', '\u{202e}', '\r', '\0']));
    }
    assert_says(report_on("größe %s").text(), "  größe %s = größe %s");
}

#[test]
fn the_cause_is_that_of_the_shrunk_input() {
    let report = report(&one_integer(), |test| match is_small(test) {
        true => Ok(()),
        false => Err(format!("{} is large", test[0])),
    });
    assert_eq!(report.cause(), Some("4242 is large"));
    assert_says(report.text(), "Cause: 4242 is large\n");
}

#[test]
fn a_panic_is_a_failure() {
    let property = |test: &[Value]| assert!(is_small(test), "{} is large", test[0]);
    let report = vppart::check(&one_integer(), NAME, property).unwrap();
    assert_eq!(report.cause(), Some("4242 is large"));
}

#[test]
fn a_long_cause_is_cut_between_characters() {
    let report = report(&one_integer(), |_| Outcome::Failed("é".repeat(10_000)));
    assert_eq!(report.cause(), Some(&*"é".repeat(8191)));
}

#[test]
fn json_quotes_the_numbers_that_readers_would_round_or_refuse() {
    let mut infinite = Axis::real("x", 0.0, 1.0).unwrap();
    infinite.add_interest(Value::Real(f64::INFINITY)).unwrap();
    let axes = [Ok(infinite), Axis::uint("", u64::MAX, u64::MAX), Axis::int("", 1 << 53, 1 << 53)];
    let json = json(&report(&config(u64::MAX, axes), |test| test[0].to_f64().is_finite()));
    let value = |axis: usize| &json["failure"]["input"][axis]["value"];
    assert_eq!([value(0), value(1)], ["inf", "18446744073709551615"]);
    assert_eq!(value(2), 1_u64 << 53);
    assert_eq!(json["seed"], "18446744073709551615");
}

#[test]
fn the_reported_seed_repeats_a_run_that_had_none() {
    let mut config = Config::new();
    config.add_axis(Axis::int("n", 0, 10_000).unwrap()).unwrap();
    let (report, calls) = run(&config, is_small).unwrap();
    assert_says(report.text(), &format!("seed {}", report.seed()));
    assert_eq!(run(config.set_seed(report.seed()), is_small).unwrap().1, calls);
}

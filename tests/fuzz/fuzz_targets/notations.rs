//! Any pattern is refused or gives only text that matches it. Any text of an example is refused or
//! gives only valid dates, times and wide integers.

#![no_main]

use std::time::{Duration, SystemTime};

use arbitrary::Arbitrary;
use regex::RegexBuilder;
use vppart::{Config, ErrorKind, Report, Result, Strategy, input::*};
use vppart_fuzz::{Splice, edited};

const EXAMPLE: &str = "day = 2024-02-29\nat = 2024-02-29T12:30:00.5\nclock = 12:30:00\nwait = 1h30m\nwide = -36893488147419103232\nword = \"ab-1\"";

#[derive(Arbitrary, Debug)]
enum Text {
    Pattern(String),
    Example(Vec<Splice>),
}

fn config() -> Config {
    let mut config = Config::new();
    config
        .set_seed(1)
        .set_strategy(Strategy::Auto)
        .set_max_shrink_calls(0)
        .set_max_tests(4)
        .unwrap()
        .clone()
}

fn check_pattern(pattern: &str) -> Result<Report> {
    // The oracle has no answer for a pattern that is too large, or ends in a comment.
    let whole = RegexBuilder::new(&format!("\\A(?:{pattern})\\z")).size_limit(1 << 20).build();
    config().check("p", matching("text", pattern), |text| {
        whole.as_ref().map_or(true, |whole| whole.is_match(&text))
    })
}

fn check_example(example: &str) -> Result<Report> {
    let inputs = (
        date("day", (2000, 1, 1)..),
        date_time("at", ..),
        time_of_day("clock", ..),
        duration("wait", ..Duration::from_hours(2)),
        big_integer("wide", ..0i128),
        matching("word", "[a-z]+-[0-9]"),
    );
    config().add_example(example)?.check("p", inputs, |(day, at, clock, wait, wide, word)| {
        day.0 >= 2000
            && at >= SystemTime::UNIX_EPOCH
            && clock < Duration::from_hours(24)
            && wait < Duration::from_hours(2)
            && wide < 0
            && word.contains('-')
    })
}

libfuzzer_sys::fuzz_target!(|text: Text| {
    let result = match &text {
        Text::Pattern(pattern) => check_pattern(pattern),
        Text::Example(splices) => {
            check_example(&String::from_utf8_lossy(&edited(EXAMPLE.as_bytes(), splices)))
        }
    };
    match result {
        Ok(report) => assert!(report.passed(), "{report}"),
        Err(error) => assert!(
            matches!(error.kind(), ErrorKind::BadData | ErrorKind::InvalidArgument),
            "{error}"
        ),
    }
});

use vppart::{ErrorKind, input::*};

use crate::{assert_says, seeded};

#[track_caller]
fn assert_refused<I: Inputs>(inputs: I, kind: ErrorKind, words: &str) {
    let error = seeded(1).check("", &inputs, |_| true).unwrap_err();
    assert_says(&error, words);
    assert_eq!(error.kind(), kind);
}

#[test]
#[allow(clippy::reversed_empty_ranges, reason = "they are the mistakes")]
fn mistakes_are_errors_however_deep_they_lie() {
    let invalid = ErrorKind::InvalidArgument;
    assert_refused(optional("o", vec_of("xs", integer("x", 5..5), ..)), invalid, "\"x\" is empty");
    assert_refused(text("s", 3..=2), invalid, "the sizes of \"s\"");
    assert_refused(bytes("s", (1 << 30) + 1..), invalid, "1073741824");
    assert_refused(text_of("s", "", ..), invalid, "alphabet is empty");
    assert_refused(one_of::<u8>("x", []), invalid, "no alternatives");
    assert_refused(
        composite("c", |draw| draw.take(&real("x", 1.0..0.0))),
        invalid,
        "lo must not exceed hi",
    );
}

#[test]
fn an_input_past_the_limits_is_refused() {
    assert_refused(
        vec_of("xs", bytes("b", 100_000..), 100_000..),
        ErrorKind::InvalidArgument,
        "\"xs\" took a test past its limit of 4194304",
    );
    let inputs = (text("title", ..), vec_of("pixels", any::<u8>("x"), 1 << 28..));
    assert_refused(inputs, ErrorKind::InvalidArgument, "\"pixels\" took a test past");

    fn endless() -> Input<u32> {
        composite("endless", |draw| Some(draw.take(&endless())? + 1))
    }
    assert_refused(endless(), ErrorKind::TooManyRejections, "over 256 spans deep");
}

#[test]
fn a_filter_that_rejects_nearly_everything_is_never_a_pass() {
    let too_many = ErrorKind::TooManyRejections;
    assert_refused(any::<i64>("n").filter(|_| false), too_many, "rejected nearly everything");
    assert_refused(
        any::<i64>("n").filter(|n| n % 1_000_003 == 0),
        too_many,
        "rejected nearly everything",
    );
    assert_refused(text("s", ..).filter(String::is_empty), too_many, "rejected nearly everything");
    assert_refused(set_of("set", boolean("b"), 3..), too_many, "distinct elements");
    assert_refused(
        composite("c", |draw| draw.take(&text("s", ..)).filter(String::is_empty)),
        too_many,
        "discarded",
    );
}

#[test]
fn a_filter_that_picks_one_of_a_few_values_passes() {
    for seed in 1..=5 {
        let report = seeded(seed).check("", integer("n", 0..20).filter(|&n| n == 17), |n| n == 17);
        assert_says(report.unwrap(), "passed 1 test, after which no new input turned up");
    }
}

#[test]
fn a_filter_that_one_profile_cannot_satisfy_still_works() {
    let inputs = (
        vec_of("xs", any::<i64>("x").filter(|x| x.unsigned_abs() > 1000), ..),
        text("s", ..).filter(|s| s.len() > 40),
    );
    assert_eq!(seeded(1).check("", &inputs, |_| true).unwrap().tests(), 1000);
}

//! The variables that override the code, as people type them.

use super::*;

fn with(variable: &str, value: &str) -> Result<Report> {
    let mut config = config(1, [Axis::real("x", 0.0, 1.0)]);
    config.set_max_tests(3)?;
    Ok(drive(runner(&config, NAME, &[(variable, value)])?, |_| true)?.0)
}

#[test]
fn seeds() {
    let forms = ["42", "0x2A", "0X2a", " 42 ", "42\r", "\u{feff}42\r\n", "\"42\"", "+42", "4.2e1"];
    for text in forms {
        assert_eq!(with("VPPART_SEED", text).unwrap().seed(), 42, "{text:?}");
    }
    assert_eq!(with("VPPART_SEED", "18446744073709551615").unwrap().seed(), u64::MAX);
    assert_eq!(with("VPPART_SEED", "0").unwrap().seed(), 0);
}

#[test]
fn numbers_of_tests() {
    for text in ["10000", "10_000", "1e4", "1E+4", "1.0e4", "0x2710"] {
        assert_eq!(with("VPPART_TESTS", text).unwrap().tests(), 10_000, "{text:?}");
    }
}

#[test]
fn strategies() {
    for strategy in Strategy::all() {
        let name = strategy.name();
        for text in [name.to_uppercase(), name.replace('-', "_"), format!(" {name}\r")] {
            assert_eq!(json(&with("VPPART_STRATEGY", &text).unwrap())["strategy"], name);
        }
    }
}

#[test]
fn empty_means_unset() {
    let unset = with("OTHER", "").unwrap();
    for variable in [
        "VPPART_SEED",
        "VPPART_TESTS",
        "VPPART_STRATEGY",
        "VPPART_REPLAY",
        "VPPART_REPEATABLE",
        "VPPART_ISOLATION",
        "VPPART_FAILURE_FOLDER",
    ] {
        for text in ["", " \r", "''"] {
            assert_eq!(with(variable, text).unwrap().text(), unset.text());
        }
    }
}

#[test]
fn anything_else_is_an_error_that_names_the_variable_and_its_value() {
    let beyond = ["-1", "18446744073709551616", "1e20", "1e99999999999", "1e-1", "1.5e0"];
    let ambiguous = ["10,000", "10.000", "10 000"];
    let malformed = ["42x", "0x", "_1", "1__0", "e4", "forty", "٤٢"];
    for text in beyond.into_iter().chain(ambiguous).chain(malformed) {
        for variable in ["VPPART_SEED", "VPPART_TESTS"] {
            let message = format!("{variable} is {text:?}");
            assert_error(with(variable, text), ErrorKind::InvalidArgument, &message);
        }
    }
    assert_error(with("VPPART_REPEATABLE", "2"), ErrorKind::InvalidArgument, "on or off");
    assert_error(with("VPPART_ISOLATION", "0s"), ErrorKind::InvalidArgument, "or a timeout");
    assert_error(with("VPPART_TESTS", "0"), ErrorKind::InvalidArgument, "from 1");
    assert_error(with("VPPART_STRATEGY", "vp"), ErrorKind::InvalidArgument, "VPPART_STRATEGY");
}

#[cfg(unix)]
#[test]
fn bytes_that_are_not_text_are_an_error() {
    use std::os::unix::ffi::OsStringExt;
    let lookup = |_: &str| Some(OsString::from_vec(vec![0xff]));
    let result = Runner::with_environment(&one_integer(), NAME, &lookup);
    assert_error(result, ErrorKind::InvalidArgument, "not UTF-8");
}

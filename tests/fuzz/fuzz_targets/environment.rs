//! A variable is understood, or refused by name. It is never ignored, and never misread.

#![no_main]

use vppart::{ErrorKind, Strategy};
use vppart_fuzz::{SEED, config, fail, start};

const VARIABLES: [&str; 3] = ["VPPART_SEED", "VPPART_TESTS", "VPPART_STRATEGY"];

/// A looser reading than the library's, and less exact.
fn number(text: &str) -> Option<f64> {
    let text = text.trim_start_matches('+').replace('_', "").to_lowercase();
    match text.strip_prefix("0x") {
        Some(hex) => u64::from_str_radix(hex, 16).ok().map(|number| number as f64),
        None => text.parse().ok(),
    }
}

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let (variable, value) = (VARIABLES[usize::from(input.0) % VARIABLES.len()], input.1);
    let runner = match start(&config(), Some((variable, value))) {
        Ok(runner) => runner,
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::InvalidArgument);
            return assert!(error.to_string().starts_with(variable), "{error}");
        }
    };
    let packaging = |c: char| c.is_whitespace() || matches!(c, '"' | '\'' | '\u{feff}');
    let (text, seed) =
        (str::from_utf8(value).unwrap().trim_matches(packaging), fail(runner).seed());
    match variable {
        _ if text.is_empty() => assert_eq!(seed, SEED),
        "VPPART_SEED" => assert_eq!(number(text), Some(seed as f64)),
        "VPPART_TESTS" => assert!(number(text).is_some_and(|n| n >= 1.0 && n.fract() == 0.0)),
        _ => {
            let name = text.to_lowercase().replace('_', "-");
            assert!(Strategy::all().any(|strategy| strategy.name() == name));
        }
    }
});

//! An edited replay line is refused, or gives a valid test whose own line gives it again.

#![no_main]

use std::sync::LazyLock;

use vppart::{ErrorKind, Report, Result};
use vppart_fuzz::{Splice, config, edited, fail, start};

static ORIGINAL: LazyLock<Report> = LazyLock::new(|| fail(start(&config(), None).unwrap()));

fn replay(line: &[u8]) -> Result<Report> {
    start(&config(), Some(("VPPART_REPLAY", line))).map(fail)
}

libfuzzer_sys::fuzz_target!(|splices: Vec<Splice>| {
    match replay(&edited(ORIGINAL.replay().unwrap().as_bytes(), &splices)) {
        Ok(report) => {
            let again = replay(report.replay().unwrap().as_bytes()).unwrap();
            // As text, since NaN is not equal to itself.
            assert_eq!(format!("{:?}", again.input()), format!("{:?}", report.input()));
            serde_json::from_str::<serde_json::Value>(report.json()).unwrap();
        }
        Err(error) => {
            assert!(matches!(error.kind(), ErrorKind::BadData | ErrorKind::InvalidArgument));
            assert!(error.to_string().starts_with("VPPART_REPLAY"), "{error}");
        }
    }
});

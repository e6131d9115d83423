//! Big integers, times, and texts that match a pattern.

use std::{
    ffi::{CStr, CString},
    ptr,
};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::{Test, Total};

const SECOND: i64 = 1_000_000_000;
const DAY: i64 = 86_400 * SECOND;
const UNITS: [i64; 7] = [1, 1000, 1_000_000, SECOND, 60 * SECOND, 3600 * SECOND, DAY];

#[derive(Arbitrary, Debug)]
pub enum Notation {
    /// Each bound is a number and so many zeros.
    BigInteger([Option<(i8, u8)>; 2]),
    Time {
        kind: u8,
        unit: u8,
        bounds: [i64; 2],
        shift: u8,
    },
    #[cfg(feature = "regex")]
    Matching(u8),
}

impl Notation {
    pub unsafe fn run(&self, on: &Test) -> Total {
        match *self {
            Self::BigInteger(bounds) => unsafe { big_integer(on, bounds) },
            Self::Time { kind, unit, bounds, shift } => {
                let (kind, unit) = (u32::from(kind % 3), UNITS[usize::from(unit) % UNITS.len()]);
                let [a, b] = bounds.map(|bound| bound >> (shift % 64)).map(|count| match kind {
                    VPPART_TIME_MOMENT => count % (DAY / unit).saturating_mul(365_000_000),
                    VPPART_TIME_OF_DAY => count.rem_euclid(DAY / unit),
                    _ => count,
                });
                let (lo, hi) = (a.min(b), a.max(b));
                let count = unsafe { vppart_draw_time(on.case, kind, unit, lo, hi) };
                assert!((lo..=hi).contains(&count));
                Total::of(count.abs_diff(lo).min(50), count)
            }
            #[cfg(feature = "regex")]
            Self::Matching(which) => unsafe { matching(on, which.into()) },
        }
    }
}

/// What sorts decimal numbers, which must be in their shortest form.
fn rank(number: &CStr) -> (isize, Vec<isize>) {
    let text = number.to_str().unwrap();
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    assert!(digits.bytes().all(|digit| digit.is_ascii_digit()), "{text}");
    assert!(text == "0" || digits.starts_with(|digit| digit != '0'), "{text}");
    (sign * digits.len() as isize, digits.bytes().map(|digit| sign * isize::from(digit)).collect())
}

unsafe fn big_integer(on: &Test, bounds: [Option<(i8, u8)>; 2]) -> Total {
    let written = |(n, zeros): (i8, u8)| {
        let zeros = if n == 0 { 0 } else { usize::from(zeros % 48) };
        CString::new(format!("{n}{}", "0".repeat(zeros))).unwrap()
    };
    let [lo, hi] = match bounds.map(|bound| bound.map(written)) {
        [Some(a), Some(b)] if rank(&a) > rank(&b) => [Some(b), Some(a)],
        in_order => in_order,
    };
    let given = |bound: &Option<CString>| bound.as_deref().map_or(ptr::null(), CStr::as_ptr);
    let n = unsafe { CStr::from_ptr(vppart_draw_big_integer(on.case, given(&lo), given(&hi))) };
    assert!(lo.is_none_or(|lo| rank(&lo) <= rank(n)) && hi.is_none_or(|hi| rank(n) <= rank(&hi)));
    // 2^4096 has so many digits.
    assert!(rank(n).1.len() <= 1234);
    Total::of(n.count_bytes() as u64, n)
}

#[cfg(feature = "regex")]
unsafe fn matching(on: &Test, which: usize) -> Total {
    use std::{slice, sync::LazyLock};

    use regex::Regex;

    const PATTERNS: [&str; 6] = [
        "",
        "[a-c]+@x\\.(org|é)",
        "(ab|a)*b?",
        "^-?[0-9]{2,4}$",
        "(?i)k[^a]\0?",
        "(|\"\\\\|\n){3}",
    ];
    static ORACLES: LazyLock<[Regex; 6]> =
        LazyLock::new(|| PATTERNS.map(|each| Regex::new(&format!("^(?:{each})$")).unwrap()));

    let (which, mut pattern, mut len) = (which % PATTERNS.len(), ptr::null_mut(), 0);
    let expression = PATTERNS[which];
    let text = unsafe {
        crate::c::ok(vppart_pattern_new(
            expression.as_ptr().cast(),
            expression.len(),
            &mut pattern,
        ));
        let text = vppart_draw_matching(on.case, pattern, &mut len);
        vppart_pattern_free(pattern);
        assert_eq!(*text.add(len), 0);
        str::from_utf8(slice::from_raw_parts(text.cast(), len)).unwrap()
    };
    assert!(if on.is_valid() { ORACLES[which].is_match(text) } else { len == 0 }, "{text:?}");
    Total::of(len as u64, text)
}

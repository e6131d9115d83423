//! How the C++ of release 1.1 wrote some labels, which its failure files still have.

use std::io::Write;

/// The `choice 2` of `choice 2: Money(5)`. That was all of the label of a value that only a test
/// framework can print.
pub(crate) fn place_in_label(label: &str) -> Option<&str> {
    label.split_once(": ").map(|(place, _)| place).filter(|place| place.starts_with("choice "))
}

/// With libc++, a `double` had 17 digits and a `float` 9, where fewer are enough.
pub(crate) fn is_label_of_real(label: &str, real: f64) -> bool {
    let in_9_digits = |single: f32| {
        let mut text = [0; 32];
        let mut rest = &mut text[..];
        write!(rest, "{single:.8e}").ok()?;
        let unused = rest.len();
        str::from_utf8(&text[..text.len() - unused]).ok()?.parse().ok()
    };
    label.parse() == Ok(real) || label.parse().ok().and_then(in_9_digits) == Some(real)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_is_known_by_its_longer_spelling_and_by_no_other() {
        let reads = |text: &str| is_label_of_real("0.1", text.parse().unwrap());
        assert!(reads("0.10000000000000001") && reads("0.100000001"));
        assert!(!reads("0.100000002") && !reads("0.2"));
    }
}

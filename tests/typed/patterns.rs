//! Text from regular expressions.

use std::collections::HashSet;

use regex::Regex;
use vppart::{ErrorKind, input::*};

use crate::{assert_says, auto, notations::assert_shrinks, sample};

#[test]
fn text_shrinks_within_its_pattern() {
    assert_shrinks(
        matching("x", r"[a-z]{2}-[0-9]+"),
        |x| x.len() > 4,
        "aa-00".into(),
        "x = \"aa-00\"",
    );
    assert_shrinks(
        matching("x", r"(GET|PUT) /[a-z]*"),
        |x| x.contains('P') && x.contains('q'),
        "PUT /q".into(),
        "x = \"PUT /q\"",
    );
}

#[test]
fn every_text_matches_its_pattern() {
    let patterns = [
        r"\p{Greek}+\d",
        r"^(a|bc)*$",
        r"(?i)straße[^\w]",
        r"(a*)*b?",
        r"(?s).{3}|",
        r"[a-f&&[^c]]{2,4}?(x(y(z)?)?)+",
    ];
    for pattern in patterns {
        let (texts, whole) =
            (sample(matching("x", pattern), 300), Regex::new(&format!("^(?:{pattern})$")).unwrap());
        assert!(texts.iter().all(|text| whole.is_match(text)), "{pattern}");
        assert!(texts.iter().collect::<HashSet<_>>().len() > 20, "{pattern}");
    }
}

#[test]
fn a_pattern_that_cannot_be_generated_is_refused_by_name() {
    let (deep, long) = ("(".repeat(1000) + &")".repeat(1000), "a".repeat(1 << 20));
    let causes = [
        ("a(?=b)", "look-around"),
        (r"(a)\1", "reference"),
        (r"a\bc", "word boundar"),
        ("a^b", "anchor"),
        (&deep, "nest"),
        (&long, "8192"),
        ("((a{999}){999}){999}", "parts"),
    ];
    for (pattern, cause) in causes {
        let error = auto(1).check("p", matching("x", pattern), |_| true).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert_says(error, cause);
    }
}

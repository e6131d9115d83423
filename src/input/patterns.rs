//! Text from a regular expression.

use super::Input;
use crate::draws::Pattern;

/// Text that matches the whole of a regular expression, in the syntax of the crate `regex`. It
/// needs the feature `regex`.
pub fn matching(name: &str, pattern: &str) -> Input<String> {
    Input::checked(name, Pattern::new(pattern), |pattern, drawer| {
        String::from_utf8_lossy(drawer.matching(pattern)).into_owned()
    })
}

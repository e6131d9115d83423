//! Draws as a person would write them, such as `[(add, 1), (pop, "a")]`. docs/formats.md has the
//! grammar.

mod parse;
mod write;

pub(super) use parse::parse;
pub(crate) use write::{literal, literal_of};

/// What a run that is not constant is called.
const RANDOM: &str = "random";

/// How many bytes at the start of `text` are a label that needs no quotes, such as `Mode::fast`.
fn word_len(text: &str) -> usize {
    let mut rest = text.strip_prefix(|c: char| c.is_alphabetic() || c == '_').unwrap_or(text);
    while rest.len() < text.len()
        && let Some(after) = rest
            .strip_prefix(|c: char| c.is_alphanumeric() || matches!(c, '_' | '.'))
            .or(rest.strip_prefix("::"))
    {
        rest = after;
    }
    text.len() - rest.len()
}

//! From tokens to text.

use std::{
    fmt::{self, Display, Formatter, Write},
    ops::Range,
};

use super::{RANDOM, word_len};
use crate::{
    Result,
    draws::{Notation, Outline, Record, Run, Tag, Token, big_integer_of, is_plain_integer},
    formats::notation::{in_quotes, quoted},
    memory,
};

/// The draws of one input.
pub(crate) fn literal(record: &Record, input: usize) -> Result<String> {
    let outline = &Outline::of(&record.tokens)?;
    memory::string(fmt::from_fn(|f| {
        let item = outline.nodes(0..record.tokens.len()).nth(input).ok_or(fmt::Error)?;
        Printer { record, outline }.item(f, item.start, " ")
    }))
}

/// Some whole nodes of a record whose other spans may be open.
pub(crate) fn literal_of(record: &Record, nodes: Range<usize>) -> Result<String> {
    let tokens =
        [Token::bare(Tag::Item, 0)].into_iter().chain(record.tokens[nodes].iter().copied()).map(Ok);
    let mut part = Record::default();
    (part.tokens, part.labels) = (memory::collect(tokens)?, memory::string(&record.labels)?);
    part.seal(1).and_then(|()| literal(&part, 0))
}

struct Printer<'a> {
    record: &'a Record,
    outline: &'a Outline,
}

impl Printer<'_> {
    /// The draws of an item stand side by side, with `first_gap` after the first.
    fn item(&self, f: &mut Formatter<'_>, item: usize, first_gap: &str) -> fmt::Result {
        let mut nodes = self.outline.nodes(self.outline.inside(item));
        let Some(first) = nodes.next() else { return f.write_str("()") };
        self.node(f, first.start)?;
        let gaps = [first_gap].into_iter().chain(std::iter::repeat(" "));
        nodes
            .zip(gaps)
            .try_for_each(|(node, gap)| f.write_str(gap).and_then(|()| self.node(f, node.start)))
    }

    fn sequence(
        &self,
        f: &mut Formatter<'_>,
        [open, close]: [char; 2],
        tokens: Range<usize>,
    ) -> fmt::Result {
        f.write_char(open)?;
        for node in self.outline.nodes(tokens.clone()) {
            f.write_str(if node.start == tokens.start { "" } else { ", " })?;
            match self.record.tokens[node.start].tag {
                Tag::Item => self.item(f, node.start, if open == '{' { ": " } else { " " })?,
                _ => self.node(f, node.start)?,
            }
        }
        f.write_char(close)
    }

    fn node(&self, f: &mut Formatter<'_>, at: usize) -> fmt::Result {
        let token = self.record.tokens[at];
        let inside = if token.tag.opens() { self.outline.inside(at) } else { at..at };
        let within = self.record.tokens[inside.clone()].iter();
        match token.tag {
            _ if let Some(Notation::Time(scale)) = token.notation() => {
                scale.text(token.bits as i64).fmt(f)
            }
            _ if token.notation() == Some(Notation::BigInteger) => {
                big_integer_of(within.as_slice()).fmt(f)
            }
            Tag::Float => write!(f, "{:?}", token.value().to_f64() as f32),
            Tag::Choice => self.choice(f, &token, false),
            Tag::Text | Tag::Word => in_quotes(within.filter_map(Token::character)).fmt(f),
            Tag::Bytes => write_bytes(f, &self.record.tokens[inside]),
            _ if let Some(run) = Run::of(&token) => write_run(f, run),
            Tag::List => self.sequence(f, ['[', ']'], inside),
            Tag::Dict => self.sequence(f, ['{', '}'], inside),
            Tag::Variant if !inside.is_empty() => self.variant(f, inside),
            tag if tag.opens() => self.sequence(f, ['(', ')'], inside),
            _ => token.value().fmt(f),
        }
    }

    /// A bare number is a place, unless there are labels that it could be taken for.
    fn choice(&self, f: &mut Formatter<'_>, token: &Token, is_of_variant: bool) -> fmt::Result {
        let is_number = |label| !is_of_variant && is_plain_integer(label);
        match self.record.label(token) {
            Some(label) if word_len(label) == label.len() || is_number(label) => f.write_str(label),
            Some(label) => quoted(label).fmt(f),
            None => write!(f, "@{}", token.bits),
        }
    }

    fn variant(&self, f: &mut Formatter<'_>, inside: Range<usize>) -> fmt::Result {
        let (tokens, draws) =
            (&self.record.tokens, self.outline.node(inside.start).end..inside.end);
        let (choice, is_single) =
            (&tokens[inside.start], !draws.is_empty() && self.outline.node(draws.start) == draws);
        let is_plain = is_single && !matches!(tokens[draws.start].tag, Tag::Choice | Tag::Variant);
        match self.record.label(choice) {
            Some("none") if draws.is_empty() => f.write_str("none"),
            Some("some" | "leaf") if is_plain && tokens[inside.start - 1].hi == 1 => {
                self.node(f, draws.start)
            }
            _ => self.choice(f, choice, true).and_then(|()| self.sequence(f, ['(', ')'], draws)),
        }
    }
}

/// Runs stand between quoted pieces, as in `b"ab" + b"\x00" * 2000`.
fn write_bytes(f: &mut Formatter<'_>, tokens: &[Token]) -> fmt::Result {
    let pieces = tokens.chunk_by(|one, other| one.tag != Tag::Run && other.tag != Tag::Run);
    // Its first piece is what tells it from a list's.
    let opens_with_quotes =
        tokens.first().is_some_and(|first| Run::of(first).is_none_or(|run| run.is_constant()));
    f.write_str(if opens_with_quotes { "" } else { "b\"\"" })?;
    for (index, piece) in pieces.enumerate() {
        f.write_str(if index == 0 && opens_with_quotes { "" } else { " + " })?;
        match Run::of(&piece[0]) {
            Some(run) => write_run(f, run)?,
            None => write_quoted(f, piece.iter().map(|token| token.bits as u8))?,
        }
    }
    Ok(())
}

fn write_quoted(f: &mut Formatter<'_>, mut bytes: impl Iterator<Item = u8>) -> fmt::Result {
    f.write_str("b\"")?;
    bytes.try_for_each(|byte| byte.escape_ascii().fmt(f))?;
    f.write_char('"')
}

fn write_run(f: &mut Formatter<'_>, run: Run) -> fmt::Result {
    let [least, greatest] = run.ends();
    match run.is_constant() {
        true if run.kind == Tag::Byte => write_quoted(f, [run.least as u8].into_iter())?,
        true => least.fmt(f)?,
        false => write!(f, "{RANDOM}({least}, {greatest}, {})", run.start)?,
    }
    write!(f, " * {}", run.len)
}

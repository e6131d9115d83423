//! What an expression comes to, once all that cannot be generated has been refused.

use regex_syntax::{
    ast,
    hir::{self, Hir, HirKind, Look},
};

use super::class::Class;
use crate::{
    Error, Result,
    error::{bail, error},
    memory,
};

const MAX_BYTES: usize = 8192;
const MAX_NESTING: u32 = 100;
/// With its counted repetitions written out.
const MAX_SIZE: usize = 200_000;
/// To find the other case of every character in a class takes milliseconds.
const MAX_CLASSES_IN_ANY_CASE: usize = 100;

pub(super) enum Node {
    /// A character of the class with this number.
    One(usize),
    All(Vec<Node>),
    Any(Vec<Node>),
    Repeat {
        min: usize,
        max: Option<usize>,
        part: Box<Node>,
    },
}

pub(super) struct Tree {
    pub root: Node,
    pub classes: Vec<Class>,
    pub least_len: usize,
}

/// Whether nothing can come before a part, and whether nothing can come after it.
#[derive(Clone, Copy)]
struct Ends {
    is_first: bool,
    is_last: bool,
}

impl Tree {
    /// An error's message follows the words "the pattern".
    pub fn parse(expression: &str) -> Result<Self> {
        if expression.len() > MAX_BYTES {
            bail!(InvalidArgument, "has {} bytes; it may have {MAX_BYTES}", expression.len());
        }
        let ignores_case = expression.split("(?").skip(1).any(|rest| {
            rest.split([')', ':', '<']).next().is_some_and(|flags| flags.contains('i'))
        });
        let classes = ["[", r"\p", r"\P"].map(|opening| expression.matches(opening).count());
        if ignores_case && classes.iter().sum::<usize>() > MAX_CLASSES_IN_ANY_CASE {
            bail!(
                InvalidArgument,
                "ignores case, and so may have only {MAX_CLASSES_IN_ANY_CASE} classes"
            );
        }
        let mut parser =
            ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).empty_min_range(true).build();
        let syntax = parser.parse(expression).map_err(|why| refused(why.kind(), why.span()))?;
        let translated = hir::translate::Translator::new().translate(expression, &syntax);
        let hir = translated.map_err(|why| refused(why.kind(), why.span()))?;
        let mut classes = Vec::new();
        let root = node_of(&hir, Ends { is_first: true, is_last: true }, &mut classes)?;
        if root.size() > MAX_SIZE {
            bail!(
                InvalidArgument,
                "has over {MAX_SIZE} parts once its repetitions are written out"
            );
        }
        Ok(Self { least_len: root.least_len(), root, classes })
    }
}

fn refused(why: &dyn std::fmt::Display, place: &ast::Span) -> Error {
    error!(InvalidArgument, "is refused at column {}: {why}", place.start.column)
}

fn node_of(hir: &Hir, ends: Ends, classes: &mut Vec<Class>) -> Result<Node> {
    let is_empty = |part: &Hir| part.properties().maximum_len() == Some(0);
    Ok(match hir.kind() {
        HirKind::Empty => Node::All(Vec::new()),
        HirKind::Literal(hir::Literal(bytes)) => {
            let mut nodes = Vec::new();
            // The translator refuses a pattern that could match anything but UTF-8.
            for c in str::from_utf8(bytes).unwrap_or_default().chars() {
                memory::push(&mut nodes, one_of(1, &|_| c..=c, classes)?)?;
            }
            Node::All(nodes)
        }
        HirKind::Class(hir::Class::Unicode(class)) => {
            let ranges = class.ranges();
            one_of(ranges.len(), &|at| ranges[at].start()..=ranges[at].end(), classes)?
        }
        HirKind::Class(hir::Class::Bytes(class)) => {
            let ranges = class.ranges();
            one_of(
                ranges.len(),
                &|at| ranges[at].start().into()..=ranges[at].end().into(),
                classes,
            )?
        }
        HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if ends.is_first => {
            Node::All(Vec::new())
        }
        HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if ends.is_last => {
            Node::All(Vec::new())
        }
        HirKind::Look(
            Look::Start | Look::StartLF | Look::StartCRLF | Look::End | Look::EndLF | Look::EndCRLF,
        ) => {
            bail!(
                InvalidArgument,
                "has an anchor, ^ or $, that is not at its end of the text; that cannot be generated"
            )
        }
        HirKind::Look(_) => {
            bail!(InvalidArgument, r"has a word boundary, such as \b, which cannot be generated")
        }
        HirKind::Capture(group) => node_of(&group.sub, ends, classes)?,
        HirKind::Repetition(hir::Repetition { min, max, sub, .. }) => {
            let ends =
                if *max == Some(1) { ends } else { Ends { is_first: false, is_last: false } };
            let part = memory::boxed(node_of(sub, ends, classes)?)?;
            Node::Repeat { min: *min as usize, max: max.map(|max| max as usize), part }
        }
        HirKind::Alternation(parts) => {
            let mut nodes = Vec::new();
            for part in parts {
                memory::push(&mut nodes, node_of(part, ends, classes)?)?;
            }
            Node::Any(nodes)
        }
        HirKind::Concat(parts) => {
            let mut nodes = Vec::new();
            for (place, part) in parts.iter().enumerate() {
                let is_first = ends.is_first && parts[..place].iter().all(is_empty);
                let is_last = ends.is_last && parts[place + 1..].iter().all(is_empty);
                memory::push(&mut nodes, node_of(part, Ends { is_first, is_last }, classes)?)?;
            }
            Node::All(nodes)
        }
    })
}

/// A character from so many ranges.
fn one_of(
    count: usize,
    range: &dyn Fn(usize) -> std::ops::RangeInclusive<char>,
    classes: &mut Vec<Class>,
) -> Result<Node> {
    let mut class = Class(Vec::new());
    for place in 0..count {
        memory::push(&mut class.0, range(place))?;
    }
    if class.0.is_empty() {
        bail!(InvalidArgument, "has an empty class of characters, which nothing matches");
    }
    let place = classes.iter().position(|known| *known == class).unwrap_or(classes.len());
    if place == classes.len() {
        memory::push(classes, class)?;
    }
    Ok(Node::One(place))
}

impl Node {
    /// At least the states of its automaton.
    fn size(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::All(parts) => parts.iter().map(Self::size).fold(0, usize::saturating_add).max(1),
            Self::Any(parts) => {
                parts.iter().map(Self::size).fold(parts.len(), usize::saturating_add)
            }
            Self::Repeat { min, max, part } => {
                part.size().saturating_add(1).saturating_mul(max.unwrap_or(min.saturating_add(1)))
            }
        }
    }

    fn least_len(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::All(parts) => parts.iter().map(Self::least_len).sum(),
            Self::Any(parts) => parts.iter().map(Self::least_len).min().unwrap_or(0),
            Self::Repeat { min, part, .. } => min * part.least_len(),
        }
    }
}

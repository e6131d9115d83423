//! The text of one past failure. docs/formats.md describes it.

use std::fmt::{self, Display};

use super::{encoding::decode, numbers};
use crate::{
    Axis, Error, ErrorKind, Result, Value,
    case::{Origin, RecordedInput, Test},
    config::{LATE_INPUT, Parameters, Slot},
    domain::{is_label_of_real, place_in_label},
    draws::{Token, has_runs},
    error::{bail, error},
    formats::{
        literal::{self, literal},
        notation::{exact, excerpt, joined, plain, quoted, split_quoted, visible},
    },
    memory,
    random::{absorb, absorb_text},
};

const HEADING: &str = "vppart failure";
/// Version 1 has every value as a number. Version 2 has labels, which outlast a change of order,
/// and draws. Version 3 has runs.
const VERSIONS: std::ops::RangeInclusive<u32> = 1..=3;

pub(super) fn contents(name: &str, parameters: &Parameters, input: &RecordedInput) -> impl Display {
    fmt::from_fn(move |f| {
        let has_labels = parameters.axes.iter().any(|axis| !axis.labels().is_empty());
        writeln!(
            f,
            "{HEADING} {}\n# {}",
            1 + u32::from(has_labels || parameters.has_draws())
                + u32::from(has_runs(&input.draws.tokens)),
            quoted(name)
        )?;
        let is_needed =
            |&slot: &Slot| !parameters.is_late(slot) || !input.draws.is_last_input_empty();
        parameters.slots().filter(is_needed).try_for_each(|slot| {
            write!(f, "{} = ", plain(parameters.name_of(slot)))?;
            match slot {
                Slot::Axis(axis) => {
                    writeln!(f, "{}", written(&parameters.axes[axis], input.values[axis]))
                }
                Slot::Drawn(drawn) => write_draws(f, input, drawn),
            }
        })
    })
}

/// The name of the property that the opening of a file gives, if it still has that comment.
pub(super) fn property_named_in(opening: &[u8]) -> Result<Option<String>> {
    let unless_unreadable = |text: Result<String>| match text {
        Err(error) if error.kind() == ErrorKind::BadData => Ok(None),
        text => text.map(Some),
    };
    let Some(text) = unless_unreadable(decode(opening).map(|(text, _)| text))? else {
        return Ok(None);
    };
    let comment = text.lines().find_map(|line| line.trim_start().strip_prefix('#'));
    match comment.map(str::trim).filter(|comment| comment.starts_with('"')) {
        Some(comment) => unless_unreadable(split_quoted(comment).map(|(name, _)| name)),
        None => Ok(None),
    }
}

/// Draws are not always the value that is made of them, so a comment has that, unless it is huge.
fn write_draws(f: &mut fmt::Formatter<'_>, input: &RecordedInput, drawn: usize) -> fmt::Result {
    let draws = literal(&input.draws, drawn).map_err(|_| fmt::Error)?;
    writeln!(f, "{draws}")?;
    if has_runs(&input.draws.tokens) {
        return Ok(());
    }
    let is_quote = |c: &char| matches!(c, '"' | '\'');
    let differs = |text: &&str| {
        text.chars().filter(|c| !is_quote(c)).ne(draws.chars().filter(|c| !is_quote(c)))
    };
    for line in input.draws.text(drawn).filter(differs).into_iter().flat_map(str::lines) {
        f.write_str("#   ")?;
        line.chars().try_for_each(|c| visible(c).fmt(f))?;
        writeln!(f)?;
    }
    Ok(())
}

/// What names the file: the same for the same labels, wherever they stand.
pub(super) fn hash(parameters: &Parameters, input: &RecordedInput) -> Result<u64> {
    (0..parameters.drawn.len()).try_fold(
        hash_of_values(&parameters.axes, &input.values),
        |hash, drawn| {
            let draws = literal(&input.draws, drawn)?;
            Ok(absorb_text(
                absorb_text(hash, &draws),
                input.draws.text(drawn).map_or("", |_| "shown"),
            ))
        },
    )
}

fn hash_of_values(axes: &[Axis], input: &[Value]) -> u64 {
    axes.iter().zip(input).fold(0, |hash, (axis, &value)| match axis.labels() {
        [] => absorb(hash, value.to_bits()),
        labels => absorb(
            hash,
            axis.places_in(value).fold(0, |sum: u64, place| {
                let shared = if axis.is_label_shared(place) { place as u64 + 1 } else { 0 };
                sum.wrapping_add(absorb_text(shared, &labels[place]))
            }),
        ),
    })
}

fn written(axis: &Axis, value: Value) -> impl Display {
    let label = move |place: usize| {
        fmt::from_fn(move |f| match axis.is_label_shared(place) {
            true => write!(f, "choice {place}"),
            false => quoted(&axis.labels()[place]).fmt(f),
        })
    };
    fmt::from_fn(move |f| match axis.places_in(value).next() {
        _ if axis.labels().is_empty() => exact(axis, value).fmt(f),
        Some(_) => joined(" | ", axis.places_in(value).map(label)).fmt(f),
        None => f.write_str("none"),
    })
}

/// One line, or more while a bracket is open.
enum Assigned<'a> {
    Value(&'a str),
    Draws(Vec<Token>),
}

/// The version, and the entries with their names.
type Assignments<'a> = (u32, Vec<Option<(String, Assigned<'a>)>>);

/// The parameters have a late input. Unless there is a `version`, the text opens with its heading.
fn entries<'a>(
    mut text: &'a str,
    mut version: Option<u32>,
    parameters: &Parameters,
) -> Result<Assignments<'a>> {
    let (mut entries, inputs) = (Vec::<Option<(String, _)>>::new(), parameters.slots().count() - 1);
    loop {
        text = text.trim_start_matches(is_blank);
        let (line, mut rest) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
        if line.is_empty() {
            return Ok((version.map_or_else(|| version_in(""), Ok)?, entries));
        } else if without_comment(line).is_empty() {
            // It is a comment.
        } else if version.is_none() {
            version = Some(version_in(line)?);
        } else if !line.starts_with(LATE_INPUT)
            && entries.iter().flatten().filter(|(name, _)| name != LATE_INPUT).count() == inputs
            || entries.len() > inputs
        {
            bail!(
                BadData,
                "it has more lines than the property's {inputs} {}",
                if parameters.declared_inputs() > 0 { "inputs" } else { "axes" }
            );
        } else {
            let (Word { text: name, .. }, after) = word(line, "=")?;
            let value = after
                .strip_prefix('=')
                .ok_or_else(|| error!(BadData, "the line {:?} has no `=`", excerpt(line)))?;
            let named = |is_same: fn(&str, &str) -> bool| {
                parameters.slots().find(|&slot| is_same(parameters.name_of(slot), &name))
            };
            let entry = if let Some(Slot::Drawn(_)) =
                named(str::eq).or_else(|| named(is_same_but_for_case))
            {
                let (mut tokens, start) =
                    (Vec::new(), value.as_ptr().addr() - text.as_ptr().addr());
                rest = literal::parse(&text[start..], &mut tokens)
                    .map_err(|why| Error::new(why.kind(), format_args!("in {name:?}, {why}")))?;
                Assigned::Draws(tokens)
            } else {
                Assigned::Value(value.trim_matches(is_blank))
            };
            memory::push(&mut entries, Some((name, entry)))?;
        }
        text = rest;
    }
}

/// The test, or `None` if the axes no longer allow it.
pub(super) fn parse(bytes: &[u8], parameters: &Parameters) -> Result<Option<Test>> {
    let (text, guessed) = decode(bytes)?;
    parse_text(&text, None, guessed, parameters)
}

/// An example is the lines of such a file, or those of a report.
pub(crate) fn parse_example(text: &str, parameters: &Parameters) -> Result<Option<Test>> {
    parse_text(text, Some(*VERSIONS.end()), false, parameters)
}

fn parse_text(
    text: &str,
    version: Option<u32>,
    guessed: bool,
    parameters: &Parameters,
) -> Result<Option<Test>> {
    let (is_example, mut parameters) = (version.is_some(), parameters.try_clone()?);
    parameters.add_late_input()?;
    let parameters = &parameters;
    let (version, mut entries) = entries(text, version, parameters)?;
    // Names may differ in case alone, so exact ones are matched first.
    let mut found = memory::collect(parameters.slots().map(|_| Ok(None)))?;
    for is_same in [str::eq, is_same_but_for_case] {
        for (slot, found) in parameters.slots().zip(&mut found).filter(|(_, found)| found.is_none())
        {
            let entry = entries.iter_mut().find_map(|entry| {
                entry.take_if(|(name, _)| is_same(name, parameters.name_of(slot)))
            });
            *found = entry.map(|(_, entry)| entry);
        }
    }
    let (mut values, mut script, mut is_allowed) = (Vec::new(), Vec::new(), true);
    for (slot, entry) in parameters.slots().zip(found) {
        let hint = if guessed { ", or the file is in neither UTF-8 nor Windows-1252" } else { "" };
        let (axis, text) = match (slot, entry) {
            (Slot::Axis(axis), Some(Assigned::Value(text))) => (&parameters.axes[axis], text),
            (Slot::Drawn(_), Some(Assigned::Draws(tokens))) => {
                memory::extend(&mut script, &tokens)?;
                continue;
            }
            (slot, None) if parameters.is_late(slot) => continue,
            _ => bail!(
                BadData,
                "the line `{} = VALUE` is missing{hint}",
                plain(parameters.name_of(slot))
            ),
        };
        // A report has a remark after the value of an axis.
        let text = text
            .rsplit_once("  (")
            .filter(|_| is_example && text.ends_with(')'))
            .map_or(text, |(value, _)| value);
        let value = ValueReader { axis, version }.value(text)?;
        if value.is_none() && guessed && !without_comment(text).is_ascii() {
            bail!(BadData, "{:?} is not a value of {axis}{hint}", excerpt(text));
        }
        match value.and_then(|value| axis.accept(value).ok()) {
            Some(value) => memory::push(&mut values, value)?,
            None => is_allowed = false,
        }
    }
    Ok(is_allowed.then(|| Test::given(Origin::Folder, values, script)))
}

fn version_in(heading: &str) -> Result<u32> {
    let mut words = without_comment(heading).split_whitespace();
    let opens =
        HEADING.split(' ').all(|word| words.next().is_some_and(|w| w.eq_ignore_ascii_case(word)));
    match (words.next().and_then(|number| number.parse().ok()), words.next()) {
        (Some(version), None) if opens && VERSIONS.contains(&version) => Ok(version),
        (Some(other), None) if opens => {
            bail!(BadData, "it has format {other}, and this release reads up to {}", VERSIONS.end())
        }
        _ => bail!(BadData, "it does not start with \"{HEADING}\" and a version"),
    }
}

struct ValueReader<'a> {
    axis: &'a Axis,
    version: u32,
}

impl ValueReader<'_> {
    /// `None` if it names a label that the axis no longer has.
    fn value(&self, text: &str) -> Result<Option<Value>> {
        let (has_flags, mut rest, mut set) = (self.axis.flag_labels().is_some(), text, Some(0));
        loop {
            let (word, after) = word(rest, if has_flags { "|" } else { "" })?;
            rest = match after.strip_prefix('|').filter(|_| has_flags) {
                Some(more) => more.trim_matches(is_blank),
                None if without_comment(after).is_empty() => "",
                None => bail!(BadData, "{:?} is not a value of {}", excerpt(text), self.axis),
            };
            // A label is always written in quotes, so this is no flag that happens to be called so.
            if has_flags && without_comment(text) == "none" {
                return Ok(Some(Value::Uint(0)));
            }
            if self.axis.labels().is_empty() {
                return numbers::parse(self.axis, &word.text).map(Some);
            }
            let place = self.place(&word)?;
            if !has_flags {
                return Ok(place.map(Value::Uint));
            }
            let bits = match place {
                None if !word.quoted && word.text.eq_ignore_ascii_case("none") => Some(0),
                _ => place.and_then(|place| 1_u64.checked_shl(place.try_into().ok()?)),
            };
            set = set.zip(bits).map(|(set, bits)| set | bits);
            if rest.is_empty() {
                return Ok(set.map(Value::Uint));
            }
        }
    }

    /// Which label a word names. A bare number is first of all a place in version 1, and a label in
    /// version 2. Among flags it is never a place, which would be taken for a mask.
    fn place(&self, Word { text, quoted }: &Word) -> Result<Option<u64>> {
        let labels = self.axis.labels();
        let only = |is_same: fn(&str, &str) -> bool| {
            let mut places =
                (0..).zip(labels).filter(|(_, label)| is_same(label, text)).map(|(place, _)| place);
            places.next().filter(|_| places.next().is_none())
        };
        let labelled = only(str::eq).or_else(|| only(is_same_but_for_case));
        if *quoted {
            let former = |label: &str, text: &str| {
                place_in_label(label) == Some(text)
                    || text.parse().is_ok_and(|real| is_label_of_real(label, real))
            };
            return Ok(labelled.or_else(|| only(former)));
        }
        if text.is_empty() {
            bail!(BadData, "{} has no value", self.axis);
        }
        let number = text.parse().ok().filter(|_| self.axis.flag_labels().is_none());
        let place = number.or_else(|| text.strip_prefix("choice ")?.parse().ok());
        let place = place.filter(|&place| place < labels.len() as u64);
        let is_as_written = number.is_none()
            && place.is_some_and(|place| self.axis.is_label_shared(place as usize));
        Ok(if self.version == 1 || is_as_written { place.or(labelled) } else { labelled.or(place) })
    }
}

struct Word {
    text: String,
    quoted: bool,
}

/// The quoted string or the bare text that `line` opens with, and the rest. Bare text ends at a
/// comment or at one of `ends`.
fn word<'a>(line: &'a str, ends: &str) -> Result<(Word, &'a str)> {
    if line.starts_with('"') {
        let (text, rest) = split_quoted(line)?;
        return Ok((Word { text, quoted: true }, rest.trim_matches(is_blank)));
    }
    let end = line.find(|c| c == '#' || ends.contains(c)).unwrap_or(line.len());
    let text = memory::string(line[..end].trim_matches(is_blank))?;
    Ok((Word { text, quoted: false }, &line[end..]))
}

fn without_comment(text: &str) -> &str {
    text.split('#').next().unwrap_or_default().trim_matches(is_blank)
}

/// A byte-order mark turns up wherever files were joined, and DOS ends a file with Ctrl-Z.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}')
}

fn is_same_but_for_case(a: &str, b: &str) -> bool {
    let folded = |text| str::chars(text).flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    folded(a).eq(folded(b))
}

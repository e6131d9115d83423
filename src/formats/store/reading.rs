//! Reads the text of a past failure or of an example, as people may have edited it.

use super::{
    encoding::decode,
    file::{HEADING, VERSIONS},
    numbers,
};
use crate::{
    Axis, Error, ErrorKind, Result, Value,
    case::{Origin, Test},
    config::{LATE_INPUT, Parameters, Slot},
    domain::{is_label_of_real, place_in_label},
    draws::Token,
    error::bail,
    formats::{
        literal,
        notation::{excerpt, plain, split_quoted},
    },
    memory,
};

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

/// One line, or more while a bracket is open.
enum Assigned<'a> {
    Value(&'a str),
    Draws(Vec<Token>),
}

/// Each with its name. An input that takes one leaves `None`.
type Entries<'a> = Vec<Option<(String, Assigned<'a>)>>;

/// Names may differ in case alone, so exact ones are matched first.
const COMPARISONS: [fn(&str, &str) -> bool; 2] = [str::eq, is_same_but_for_case];

/// The version and the entries. `parameters` must have a late input. Unless a `version` is given,
/// the text opens with its heading.
fn entries<'a>(
    mut text: &'a str,
    mut version: Option<u32>,
    parameters: &Parameters,
) -> Result<(u32, Entries<'a>)> {
    let (mut entries, mut declared) = (Entries::new(), 0);
    let inputs = parameters.axes.len() + parameters.declared_inputs();
    loop {
        text = text.trim_start_matches(is_blank);
        let (line, mut rest) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
        if line.is_empty() {
            return Ok((version.map_or_else(|| version_in(""), Ok)?, entries));
        } else if without_comment(line).is_empty() {
            // It is a comment.
        } else if version.is_none() {
            version = Some(version_in(line)?);
        } else if !line.starts_with(LATE_INPUT) && declared == inputs || entries.len() > inputs {
            bail!(
                BadData,
                "it has more lines than the property's {inputs} {}",
                if parameters.declared_inputs() > 0 { "inputs" } else { "axes" }
            );
        } else {
            let (Word { text: name, .. }, after) = word(line, "=")?;
            let Some(value) = after.strip_prefix('=') else {
                bail!(BadData, "the line {:?} has no `=`", excerpt(line));
            };
            let entry = if names_drawn_input(&name, parameters) {
                let (mut tokens, start) =
                    (Vec::new(), value.as_ptr().addr() - text.as_ptr().addr());
                rest = literal::parse(&text[start..], &mut tokens)
                    .map_err(|why| Error::new(why.kind(), format_args!("in {name:?}, {why}")))?;
                Assigned::Draws(tokens)
            } else {
                Assigned::Value(value.trim_matches(is_blank))
            };
            declared += usize::from(name != LATE_INPUT);
            memory::push(&mut entries, Some((name, entry)))?;
        }
        text = rest;
    }
}

fn names_drawn_input(name: &str, parameters: &Parameters) -> bool {
    for is_same in COMPARISONS {
        for slot in parameters.slots() {
            if is_same(parameters.name_of(slot), name) {
                return matches!(slot, Slot::Drawn(_));
            }
        }
    }
    false
}

/// Each input, with what is assigned to it. Inputs of one name take their entries in order.
fn assign<'a>(
    mut entries: Entries<'a>,
    parameters: &Parameters,
) -> Result<Vec<(Slot, Option<Assigned<'a>>)>> {
    let mut inputs = Vec::new();
    for slot in parameters.slots() {
        memory::push(&mut inputs, (slot, None))?;
    }
    for is_same in COMPARISONS {
        for (slot, found) in &mut inputs {
            for entry in &mut entries {
                if found.is_some() {
                    break;
                }
                if matches!(entry, Some((name, _)) if is_same(name, parameters.name_of(*slot))) {
                    *found = entry.take().map(|(_, assigned)| assigned);
                }
            }
        }
    }
    Ok(inputs)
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

/// `guessed` if the encoding of the text was not certain.
fn parse_text(
    text: &str,
    version: Option<u32>,
    guessed: bool,
    parameters: &Parameters,
) -> Result<Option<Test>> {
    let (is_example, mut parameters) = (version.is_some(), parameters.try_clone()?);
    parameters.add_late_input()?;
    let parameters = &parameters;
    let (version, entries) = entries(text, version, parameters)?;
    let (mut values, mut script, mut is_allowed) = (Vec::new(), Vec::new(), true);
    for (slot, entry) in assign(entries, parameters)? {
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

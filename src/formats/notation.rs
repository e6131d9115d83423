//! How values and users' text are written and read back. Nothing here depends on the locale.

use std::fmt::{self, Display, Formatter, Write};

use crate::{
    Axis, Result, Value,
    config::{Parameters, Slot},
    domain::{IntegerKind, Range},
    error::error,
    memory,
    random::absorb_text,
};

/// The shortest text that [`parse_value`] turns back into `value`.
pub(crate) fn exact(axis: &Axis, value: Value) -> impl Display {
    fmt::from_fn(move |f| match axis.range() {
        Range::Reals(reals) if reals.single => write!(f, "{:?}", value.to_f64() as f32),
        _ => write!(f, "{value}"),
    })
}

/// `value` as a report shows it: a category by its label, and flags by theirs.
pub(crate) fn shown(axis: &Axis, value: Value) -> impl Display {
    by_labels(axis, value, |f, axis, place| {
        let label = &axis.labels()[place];
        // Or it would pass for no flag, or for two.
        match axis.flag_labels().is_some() && (label == "none" || label.contains('|')) {
            true => quoted(label).fmt(f)?,
            false => plain(label).fmt(f)?,
        }
        if axis.is_label_shared(place) { write!(f, " [choice {place}]") } else { Ok(()) }
    })
}

/// `value` as a number if its axis has no labels, and else as `write_label` writes each place in it.
pub(super) fn by_labels(
    axis: &Axis,
    value: Value,
    write_label: fn(&mut Formatter<'_>, &Axis, usize) -> fmt::Result,
) -> impl Display {
    fmt::from_fn(move |f| {
        if axis.labels().is_empty() {
            return exact(axis, value).fmt(f);
        }
        let mut separator = "";
        for place in axis.places_in(value) {
            f.write_str(separator)?;
            write_label(f, axis, place)?;
            separator = " | ";
        }
        if separator.is_empty() { f.write_str("none") } else { Ok(()) }
    })
}

/// Reads a number of the axis's kind, which may be out of its range.
pub(crate) fn parse_value(axis: &Axis, text: &str) -> Result<Value> {
    let text = text.trim();
    let value = match axis.range() {
        Range::Reals(reals) if reals.single => {
            text.parse::<f32>().ok().map(|x| Value::Real(x.into()))
        }
        Range::Reals(_) => text.parse().ok().map(Value::Real),
        Range::Integers(_) => text.parse().map(Value::Int).or(text.parse().map(Value::Uint)).ok(),
    };
    value.ok_or_else(|| error!(BadData, "{:?} is not a value of {axis}", excerpt(text)))
}

/// Exact, where a detour through `f64` would round. A point needs an exponent, since "10.000" is
/// ten to some and ten thousand to others.
pub(crate) fn whole_number(text: &str) -> Option<u64> {
    let text = text.strip_prefix('+').unwrap_or(text);
    if let Some(hex) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        return append_digits(0, hex, 16);
    }
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else {
        return append_digits(0, text, 10);
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let mut digits = append_digits(0, whole, 10)?;
    if !fraction.is_empty() {
        digits = append_digits(digits, fraction, 10)?;
    }
    let places = fraction.bytes().filter(u8::is_ascii_digit).count();
    let zeros = exponent.parse::<u32>().ok()?.checked_sub(places.try_into().ok()?)?;
    digits.checked_mul(10_u64.checked_pow(zeros)?)
}

/// Reads digits, with single underscores between them, on to the end of `number`.
fn append_digits(number: u64, text: &str, radix: u32) -> Option<u64> {
    if text.split('_').any(str::is_empty) {
        return None;
    }
    text.chars().filter(|&c| c != '_').try_fold(number, |number, c| {
        number.checked_mul(radix.into())?.checked_add(c.to_digit(radix)?.into())
    })
}

/// The kind of an input that is no axis.
pub(crate) const DRAWN: &str = "drawn";

pub(crate) fn kind(axis: &Axis) -> &'static str {
    match axis.range() {
        Range::Reals(_) => "real",
        Range::Integers(integers) if integers.kind == IntegerKind::Category => "category",
        Range::Integers(integers) if integers.kind == IntegerKind::Flags => "flags",
        Range::Integers(_) => "integer",
    }
}

/// A hash of a property's name, and of its inputs' names and kinds. It is stored, so it is frozen.
pub(crate) fn property_key(name: &str, parameters: &Parameters) -> u64 {
    // A run learns only from its tests that it has a late input.
    let texts =
        parameters.slots().filter(|&slot| !parameters.is_late(slot)).flat_map(|slot| match slot {
            Slot::Axis(axis) => [parameters.name_of(slot), kind(&parameters.axes[axis])],
            Slot::Drawn(_) => [parameters.name_of(slot), DRAWN],
        });
    [name].into_iter().chain(texts).fold(0, absorb_text)
}

/// `text` as a JSON string, which is also one line that is safe to show on a terminal.
pub(crate) fn quoted(text: &str) -> impl Display {
    in_quotes(text.chars())
}

pub(crate) fn in_quotes(text: impl Iterator<Item = char> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        text.clone().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            '\n' => f.write_str("\\n"),
            c => write!(f, "{}", visible(c)),
        })?;
        f.write_char('"')
    })
}

/// The text of the JSON string that `line` opens with, and what follows it.
pub(crate) fn split_quoted(line: &str) -> Result<(String, &str)> {
    let malformed =
        || error!(BadData, "{:?} has a broken escape, or no closing quote", excerpt(line));
    let (mut units, mut rest) = (Vec::new(), line[1..].chars());
    loop {
        let c = match rest.next().ok_or_else(malformed)? {
            '"' => break,
            '\\' => match rest.next().ok_or_else(malformed)? {
                'u' => {
                    let (digits, after) =
                        rest.as_str().split_at_checked(4).ok_or_else(malformed)?;
                    memory::push(
                        &mut units,
                        u16::from_str_radix(digits, 16).map_err(|_| malformed())?,
                    )?;
                    rest = after.chars();
                    continue;
                }
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                c @ ('"' | '\\' | '/') => c,
                _ => return Err(malformed()),
            },
            c => c,
        };
        c.encode_utf16(&mut [0; 2]).iter().try_for_each(|&unit| memory::push(&mut units, unit))?;
    }
    Ok((String::from_utf16(&units).map_err(|_| malformed())?, rest.as_str()))
}

/// `text` as it is, or quoted if it could be taken for part of what surrounds it.
pub(crate) fn plain(text: &str) -> impl Display {
    let is_plain = |c: char| !is_invisible(c) && !matches!(c, '"' | '=' | '#');
    let bare = !text.is_empty() && text == text.trim() && text.chars().all(is_plain);
    fmt::from_fn(move |f| if bare { f.write_str(text) } else { quoted(text).fmt(f) })
}

/// `c`, or its escape if it would steer a terminal or break a line.
pub(crate) fn visible(c: char) -> impl Display {
    fmt::from_fn(move |f| {
        if is_invisible(c) { write!(f, "\\u{:04x}", u32::from(c)) } else { f.write_char(c) }
    })
}

fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// As much of `text` as an error should show.
pub(crate) fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(64)]
}

pub(crate) fn joined<I>(separator: &str, items: I) -> impl Display
where
    I: Iterator<Item: Display> + Clone,
{
    fmt::from_fn(move |f| {
        let mut before = "";
        for item in items.clone() {
            write!(f, "{before}{item}")?;
            before = separator;
        }
        Ok(())
    })
}

//! Numbers as people type them.

use crate::{
    Axis, Result, Value,
    domain::Range,
    error::{bail, error},
    formats::notation::{excerpt, parse_value, whole_number},
    memory,
};

/// A number of the axis's kind, which may be out of its range. Its digits may be grouped, and it may
/// have a decimal comma, wherever that can be read in only one way.
pub(super) fn parse(axis: &Axis, text: &str) -> Result<Value> {
    if let Ok(value) = parse_value(axis, text) {
        return Ok(value);
    }
    let refusal = || error!(BadData, "{:?} is not a value of {axis}", excerpt(text));
    let unsigned = text.trim_start_matches(['-', '−', '+']);
    let (sign, is_real) =
        (&text[..text.len() - unsigned.len()], matches!(axis.range(), Range::Reals(_)));
    let negative = match sign {
        "" | "+" => false,
        "-" | "−" => true,
        _ => return Err(refusal()),
    };
    let digits = unsigned.trim_end_matches(|c: char| !matches!(c, 'e' | 'E'));
    let (mantissa, exponent) =
        unsigned.split_at(digits.len().checked_sub(1).unwrap_or(unsigned.len()));
    if is_real && is_grouped(mantissa, ',') && mantissa.matches(',').count() == 1 {
        bail!(
            BadData,
            "the comma in {:?} could be a decimal one or group digits; write a point, or nothing",
            excerpt(text)
        );
    }
    let plain = match without_groups(mantissa) {
        Some((whole, fraction)) => {
            let point = if fraction.is_empty() { "" } else { "." };
            memory::format(format_args!(
                "{}{point}{}{exponent}",
                only_digits(whole),
                only_digits(fraction)
            ))?
        }
        None => memory::string(unsigned)?,
    };
    if is_real {
        return parse_value(
            axis,
            &memory::format(format_args!("{}{plain}", if negative { "-" } else { "" }))?,
        )
        .map_err(|_| refusal());
    }
    // A spreadsheet may have added ".0", but ".000" may as well be a group.
    let plain = plain.strip_suffix(".0").or(plain.strip_suffix(".00")).unwrap_or(&plain);
    let size = whole_number(plain).ok_or_else(refusal)?;
    match negative {
        true => i64::try_from(-i128::from(size)).map(Value::Int).map_err(|_| refusal()),
        false => Ok(Value::Uint(size)),
    }
}

/// The parts before and after the decimal mark, if any marks within them only group digits.
fn without_groups(mantissa: &str) -> Option<(&str, &str)> {
    let is_whole = |text: &str, mark: char| {
        let anywhere = text
            .split('_')
            .all(|part| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit()));
        let mut marks = [',', '.', '\'', '’', ' ', '\u{a0}', '\u{2009}', '\u{202f}'].into_iter();
        anywhere || marks.any(|other| other != mark && is_grouped(text, other))
    };
    // One point alone is a decimal one.
    let lone_point = if mantissa.matches('.').count() == 1 { '.' } else { '\0' };
    if is_whole(mantissa, lone_point) {
        return Some((mantissa, ""));
    }
    let (whole, fraction) = mantissa.rsplit_once(['.', ','])?;
    let mark = mantissa[whole.len()..].chars().next()?;
    let is_fraction = fraction.starts_with(|c: char| c.is_ascii_digit())
        && fraction.chars().all(|c| c.is_ascii_digit() || c == '_');
    (is_whole(whole, mark) && is_fraction).then_some((whole, fraction))
}

/// Whether `text` is digits in groups of three, of which the first may be shorter.
fn is_grouped(text: &str, mark: char) -> bool {
    let is_group = |group: &str, least| {
        (least..=3).contains(&group.len()) && group.bytes().all(|b| b.is_ascii_digit())
    };
    text.split_once(mark).is_some_and(|(first, rest)| {
        is_group(first, 1)
            && !first.starts_with('0')
            && rest.split(mark).all(|group| is_group(group, 3))
    })
}

fn only_digits(text: &str) -> impl std::fmt::Display {
    std::fmt::from_fn(|f| {
        text.chars().filter(char::is_ascii_digit).try_for_each(|digit| write!(f, "{digit}"))
    })
}

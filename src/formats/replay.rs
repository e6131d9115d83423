//! The replay line, which holds a failing input itself. docs/formats.md describes it.

use std::fmt::{self, Write};

use super::notation::{exact, excerpt, joined, parse_value, property_key};
use crate::{
    Result,
    case::{Origin, RecordedInput, Signature, Test},
    config::Parameters,
    domain::Range,
    draws::{MAX_TOKENS, Record, Run, Tag, Token, character_token, has_runs},
    error::{bail, error},
    memory,
    random::absorb,
    wire::{Reader, Writer, damaged},
};

pub(crate) const VARIABLE: &str = "VPPART_REPLAY";
/// Version 2 has draws after the values, and version 3 runs among them.
const LATEST_VERSION: u32 = 3;
/// Those of Base64 for URLs.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// It is empty for an example whose values only the host has.
pub(crate) fn line(signature: &Signature, input: &RecordedInput) -> impl fmt::Display {
    let Signature { name, parameters, .. } = signature;
    fmt::from_fn(move |f| {
        if input.draws.example.is_some() {
            return Ok(());
        }
        let values =
            parameters.axes.iter().zip(&input.values).map(|(axis, &value)| exact(axis, value));
        let version = version_for(parameters) + u32::from(has_runs(&input.draws.tokens));
        write!(f, "{VARIABLE}=v{version}:{:016x}:{}", key(name, parameters), joined(",", values))?;
        if parameters.has_draws() {
            f.write_char(':')?;
            let bytes = pack(&input.draws.tokens).map_err(|_| fmt::Error)?;
            regroup(bytes, 8, 6, true)
                .try_for_each(|digit| f.write_char(DIGITS[usize::from(digit)].into()))?;
        }
        Ok(())
    })
}

/// `None` if the line is another property's.
pub(crate) fn parse(line: &str, signature: &Signature) -> Result<Option<Test>> {
    let parameters = &signature.parameters;
    let (version, owner, rest) = split(line)?;
    if signature.names().all(|name| owner != key(name, parameters)) {
        return Ok(None);
    }
    // A property of axes alone may draw while it runs.
    let fits = match version {
        1 => parameters.declared_inputs() == 0,
        _ => parameters.has_draws() || rest.contains(':'),
    };
    if !fits {
        bail!(
            BadData,
            "{VARIABLE} has format {version}; its property's lines have format {}",
            version_for(parameters)
        );
    }
    let (values, draws) = rest.split_once(':').filter(|_| version > 1).unwrap_or((rest, ""));
    let (axes, given) = (
        &parameters.axes,
        if values.is_empty() && version > 1 { 0 } else { values.split(',').count() },
    );
    if given != axes.len() {
        bail!(BadData, "{VARIABLE} holds {given} values; its property has {} axes", axes.len());
    }
    let values = memory::collect(axes.iter().zip(values.split(',')).map(|(axis, text)| {
        let value = parse_value(axis, text).and_then(|value| axis.accept(value));
        value.map_err(|why| error!(BadData, "{VARIABLE}: {why}"))
    }))?;
    if !parameters.accepts(&values)? {
        bail!(BadData, "{VARIABLE} holds an input that the filter rejects");
    }
    let script = unpack(draws, parameters.declared_inputs())
        .map_err(|why| crate::Error::new(why.kind(), format_args!("{VARIABLE}: {why}")))?;
    Ok(Some(Test::given(Origin::Replay, values, script)))
}

fn version_for(parameters: &Parameters) -> u32 {
    1 + u32::from(parameters.has_draws())
}

/// The version, the key and the rest. The variable's name may have been pasted along with them.
fn split(line: &str) -> Result<(u32, u64, &str)> {
    let line = line.strip_prefix(VARIABLE).and_then(|rest| rest.strip_prefix('=')).unwrap_or(line);
    let malformed = || {
        let shown = excerpt(line);
        error!(
            BadData,
            "{VARIABLE} is {shown:?}; it must be v1:KEY:VALUES or v2:KEY:VALUES:DRAWS, as a report prints it"
        )
    };
    let (version, rest) = line.split_once(':').ok_or_else(malformed)?;
    let version = version.strip_prefix(['v', 'V']).and_then(|number| number.parse::<u32>().ok());
    let version = version.ok_or_else(malformed)?;
    if !(1..=LATEST_VERSION).contains(&version) {
        bail!(
            BadData,
            "{VARIABLE} has format {version}; this release reads up to {LATEST_VERSION}"
        );
    }
    let (key, values) =
        rest.split_once(':').filter(|(key, _)| key.len() == 16).ok_or_else(malformed)?;
    Ok((version, u64::from_str_radix(key, 16).map_err(|_| malformed())?, values))
}

/// The bounds count too, since one function may well check a property on several ranges.
pub(super) fn key(name: &str, parameters: &Parameters) -> u64 {
    let bounds = parameters.axes.iter().flat_map(|axis| match axis.range() {
        Range::Reals(reals) => [reals.lo.to_bits(), reals.hi.to_bits()],
        Range::Integers(integers) => [integers.min as u64, integers.max as u64],
    });
    bounds.fold(property_key(name, parameters), absorb)
}

/// Each tag, and any value in a form that is short for a simple one.
fn pack(tokens: &[Token]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for token in tokens {
        let value = match token.tag {
            Tag::Int => token.bits << 1 ^ (token.bits as i64 >> 63) as u64,
            Tag::Double | Tag::Float => token.bits.swap_bytes(),
            Tag::Character => token.character().map_or(0, u64::from),
            _ => token.bits,
        };
        Writer(&mut bytes).numbers(
            [token.tag as u64].into_iter().chain(token.tag.has_value().then_some(value)),
        )?;
        if let Some(Run { kind, least, greatest, start, len, .. }) = Run::of(token) {
            Writer(&mut bytes).numbers([kind as u64, least, greatest, start, len as u64])?;
        }
    }
    Ok(bytes)
}

fn unpack(text: &str, inputs: usize) -> Result<Vec<Token>> {
    // A terminal may have broken the line.
    let digits = text.bytes().filter(|byte| !byte.is_ascii_whitespace());
    let digits = memory::collect(digits.map(|byte| {
        DIGITS.iter().position(|&digit| digit == byte).map(|digit| digit as u8).ok_or_else(damaged)
    }))?;
    let (bytes, mut tokens) = (memory::collect(regroup(digits, 6, 8, false).map(Ok))?, Vec::new());
    let mut from = Reader(&bytes);
    while !from.0.is_empty() && tokens.len() < MAX_TOKENS {
        let tag = from.one_of(&Tag::ALL)?;
        let value: u64 = if tag.has_value() { from.number()? } else { 0 };
        let token = match tag {
            Tag::Int => Token::bare(tag, value >> 1 ^ (value & 1).wrapping_neg()),
            Tag::Double | Tag::Float => Token::bare(tag, value.swap_bytes()),
            Tag::Character => {
                character_token(value.try_into().ok().and_then(char::from_u32).ok_or_else(damaged)?)
            }
            Tag::Run => {
                let (kind, least, greatest) =
                    (from.one_of(&Tag::ALL)?, from.number()?, from.number()?);
                Run {
                    kind,
                    least,
                    greatest,
                    start: from.number()?,
                    len: from.number()?,
                    is_simplest: false,
                }
                .token()
            }
            _ => Token::bare(tag, value),
        };
        memory::push(&mut tokens, token)?;
    }
    Record::check_shape(&tokens, inputs).map(|()| tokens)
}

/// The same bits in groups of another width. A last group that is not full is padded, or dropped.
fn regroup(groups: Vec<u8>, from: u32, to: u32, pads: bool) -> impl Iterator<Item = u8> {
    let (mut groups, mut bits, mut count) = (groups.into_iter(), 0_u32, 0);
    std::iter::from_fn(move || {
        while count < to {
            let (group, width) = groups
                .next()
                .map(|group| (group, from))
                .or((pads && count > 0).then_some((0, to - count)))?;
            (bits, count) = (bits << width | u32::from(group), count + width);
        }
        count -= to;
        Some((bits >> count & ((1 << to) - 1)) as u8)
    })
}

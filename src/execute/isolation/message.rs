//! What the parent and a child tell each other. Each message comes after its length, in four bytes.

use crate::{
    Axis, ErrorKind, Result,
    case::Test,
    draws::{Mode, PROFILE_DIMS, Scope, Tag, Token},
    memory,
    wire::{Reader, Writer},
};

/// What a child's message is.
#[derive(Clone, Copy)]
pub(super) enum Answer {
    /// A change of the record of draws.
    Draws,
    /// An outcome, and the feedback.
    Outcome,
    /// The kind and the message of the error that ends the run.
    GaveUp,
}

impl Answer {
    pub const ALL: [Self; 3] = [Self::Draws, Self::Outcome, Self::GaveUp];
}

/// Any other kind of error is sent as the first.
pub(super) const ERROR_KINDS: [ErrorKind; 3] =
    [ErrorKind::Callback, ErrorKind::InvalidArgument, ErrorKind::OutOfMemory];

pub(super) fn add(
    out: &mut Vec<u8>,
    body: impl FnOnce(&mut Writer<'_>) -> Result<()>,
) -> Result<()> {
    let start = out.len();
    memory::extend(out, &[0; 4])
        .and_then(|()| body(&mut Writer(out)))
        .inspect_err(|_| out.truncate(start))?;
    let len = (out.len() - start - 4) as u32;
    out[start..][..4].copy_from_slice(&len.to_ne_bytes());
    Ok(())
}

/// Takes the first message off `bytes`, if all of it is there.
pub(super) fn split<'a>(bytes: &mut &'a [u8]) -> Option<Reader<'a>> {
    let (len, rest) = bytes.split_first_chunk()?;
    let message;
    (message, *bytes) = rest.split_at_checked(u32::from_ne_bytes(*len) as usize)?;
    Some(Reader(message))
}

pub(super) fn write_test(test: &Test, out: &mut Writer<'_>) -> Result<()> {
    out.numbers(
        [test.wants_text, test.is_reported, test.may_skip, test.is_traced, test.draws_late]
            .map(u64::from),
    )?;
    out.number(test.max_tokens.map_or(0, |most| u64::from(most) + 1))?;
    out.numbers(test.values.iter().map(|value| value.to_bits()))?;
    out.numbers(test.scope.to_numbers().map(u64::from))?;
    match test.mode {
        Mode::Simplest => out.number(0)?,
        Mode::Exact => out.number(1)?,
        Mode::Fuzzer => out.number(2)?,
        Mode::Sample => out.number(3)?,
        Mode::Example(number) => out.numbers([4, number.into()])?,
        Mode::Random { point, key, seed } => {
            out.numbers([5, key, seed].into_iter().chain(point.map(u64::from)))?
        }
    }
    test.script.iter().try_for_each(|token| {
        let of_run = [token.hi, token.label_len.into(), token.label_start.into()];
        out.numbers([token.tag as u64, token.bits, token.lo])?;
        out.numbers(of_run.into_iter().filter(|_| token.tag == Tag::Run))
    })
}

pub(super) fn read_test(from: &mut Reader<'_>, axes: &[Axis], test: &mut Test) -> Result<()> {
    for flag in [
        &mut test.wants_text,
        &mut test.is_reported,
        &mut test.may_skip,
        &mut test.is_traced,
        &mut test.draws_late,
    ] {
        *flag = from.one_of(&[false, true])?;
    }
    test.max_tokens = from.number::<u32>()?.checked_sub(1);
    test.values.clear();
    axes.iter().try_for_each(|axis| {
        memory::push(&mut test.values, axis.value_from_bits(from.number()?))
    })?;
    test.scope = Scope::from_numbers([from.number()?, from.number()?, from.number()?]);
    test.mode = match from.number::<u8>()? {
        0 => Mode::Simplest,
        1 => Mode::Exact,
        2 => Mode::Fuzzer,
        3 => Mode::Sample,
        4 => Mode::Example(from.number()?),
        _ => {
            let (key, seed, mut point) = (from.number()?, from.number()?, [0; PROFILE_DIMS]);
            point
                .iter_mut()
                .try_for_each(|coordinate| from.number().map(|number| *coordinate = number))?;
            Mode::Random { point, key, seed }
        }
    };
    test.script.clear();
    while !from.0.is_empty() {
        let mut token = Token::new(from.one_of(&Tag::ALL)?, from.number()?, from.number()?, 0);
        if token.tag == Tag::Run {
            (token.hi, token.label_len, token.label_start) =
                (from.number()?, from.number()?, from.number()?);
        }
        memory::push(&mut test.script, token)?;
    }
    Ok(())
}

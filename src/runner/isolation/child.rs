//! The child's side: it answers tests until one fails.

use std::{
    io::{Read, Write},
    os::unix::net::UnixStream,
};

use super::process;
use crate::{
    Axis, Result, memory,
    runner::{Verdict, check::Property},
};

/// An answer opens with its verdict and the length of its message, in one word.
pub(super) type Header = [u8; 4];
/// In place of a verdict: the message is the error that the property gave up with.
const GAVE_UP: u8 = u8::MAX;

fn header(verdict: u8, message: &str) -> Header {
    let [low, high] = (message.len() as u16).to_le_bytes();
    [verdict, 0, low, high]
}

/// The verdict, unless the property gave up, and the length of the message.
pub(super) fn read_header([verdict, _, low, high]: Header) -> (Option<Verdict>, usize) {
    (Verdict::from_id(verdict.into()), u16::from_le_bytes([low, high]).into())
}

pub(super) fn serve(socket: &UnixStream, axes: &[Axis], property: &mut Property<'_>) {
    let mut writer = socket;
    let mut answer = |verdict: u8, message: &str| {
        // The child is killed when it is no longer needed, and its buffers with it.
        process::flush_c_streams();
        let _ = writer.write_all(&header(verdict, message));
        let _ = writer.write_all(message.as_bytes());
    };
    if let Err(error) = run_tests(socket, axes, property, &mut answer) {
        answer(GAVE_UP, &memory::format(format_args!("{error}")).unwrap_or_default());
    }
}

fn run_tests(
    mut socket: &UnixStream,
    axes: &[Axis],
    property: &mut Property<'_>,
    answer: &mut impl FnMut(u8, &str),
) -> Result<()> {
    let mut words = memory::filled(0_u64, axes.len())?;
    let mut test = memory::collect(axes.iter().map(|axis| Ok(axis.min())))?;
    while socket.read_exact(bytemuck::cast_slice_mut(&mut words)).is_ok() {
        for ((value, axis), &bits) in test.iter_mut().zip(axes).zip(&words) {
            *value = axis.value_from_bits(bits);
        }
        let (verdict, message) = property(&test)?.into_parts();
        answer(verdict as u8, &message);
        if verdict == Verdict::Failed {
            break;
        }
    }
    Ok(())
}

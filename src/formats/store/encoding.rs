//! The encodings that editors and shells save text in.

use crate::{Result, error::error, memory};

/// What Windows-1252 has from 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text, and whether its encoding had to be guessed. UTF-16 and UTF-32 show by their mark, or by
/// the zeros in a first character of ASCII. What is not UTF-8 either is read as Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Result<(String, bool)> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match str::from_utf8(bytes) {
            Ok(text) => memory::string(text)?,
            Err(_) => {
                let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
                let of_windows =
                    |byte: u8| WINDOWS_1252.chars().nth(byte.wrapping_sub(0x80).into());
                let characters = bytes.iter().map(|&byte| of_windows(byte).or(Some(byte.into())));
                return Ok((collect(characters, "Windows-1252")?, true));
            }
        },
    };
    Ok((text, false))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(characters.chain(rest.iter().map(|_| None)), "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().copied().map(unit).map(char::from_u32);
    collect(characters.chain(rest.iter().map(|_| None)), "UTF-32")
}

fn collect(characters: impl Iterator<Item = Option<char>>, encoding: &str) -> Result<String> {
    let mut text = String::new();
    for character in characters {
        text.try_reserve(4)?;
        text.push(
            character
                .ok_or_else(|| error!(BadData, "it is not {encoding}, though it starts as such"))?,
        );
    }
    Ok(text)
}

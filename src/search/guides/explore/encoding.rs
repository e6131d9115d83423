//! The ways in which a string may hold a number.

use std::io::Write;

use crate::coverage::Operands;

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    LowFirst,
    HighFirst,
    Decimal,
    Hexadecimal,
}

pub(super) struct Encoded {
    bytes: [u8; 32],
    pub len: usize,
}

impl Encoding {
    /// In binary it takes `width` bytes.
    pub fn of(self, bits: u64, operands: Operands, width: usize) -> Encoded {
        let mut bytes = [0; 32];
        let mut rest = &mut bytes[..];
        // A real with more digits than fit is cut, which does no harm.
        let _ = match (self, operands) {
            (Self::LowFirst, _) => rest.write_all(&bits.to_le_bytes()[..width]),
            (Self::HighFirst, _) => rest.write_all(&bits.to_be_bytes()[8 - width..]),
            (_, Operands::Reals) => write!(rest, "{}", f64::from_bits(bits)),
            (Self::Decimal, _) => write!(rest, "{}", operands.signed(bits)),
            (Self::Hexadecimal, _) => write!(rest, "{bits:0digits$x}", digits = 2 * width),
        };
        let len = 32 - rest.len();
        Encoded { bytes, len }
    }
}

impl Encoded {
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

//! Draws of dates, times and durations.

use super::{Drawer, Mode};
use crate::{
    Value,
    domain::{IntegerKind, Integers, Range, TimeScale},
    draws::{Notation, Token},
};

impl Drawer {
    /// `scale` was made for these bounds.
    pub fn time(&mut self, scale: TimeScale, lo: i64, hi: i64) -> i64 {
        let integers = Integers { min: lo.into(), max: hi.into(), kind: IntegerKind::Signed };
        let range = &Range::Integers(integers);
        if !self.is_ready() {
            return range.origin().to_bits() as i64;
        }
        let scripted = self.next_scripted().and_then(|node| {
            let written = self.word(node).and_then(|text| scale.parse(&text));
            written
                .and_then(|count| range.admit(Value::Int(count)))
                .or_else(|| self.fit_number(node, range, &[]))
        });
        let value = scripted.unwrap_or_else(|| match self.mode {
            Mode::Random { .. } => self.sampler.time(scale, &integers),
            Mode::Fuzzer => self.fuzzer_bytes().number(range, &[]),
            _ => range.origin(),
        });
        self.sampler.remember(value);
        self.push(Token::number(range, value).in_notation(Notation::Time(scale)));
        self.publish();
        value.to_bits() as i64
    }
}

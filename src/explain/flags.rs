//! Explains a set of flags, one flag at a time.

use super::extent::{Extent, is_between};
use crate::{
    Value,
    case::{Ask, Halt, Verdict},
};

/// The extent goes from the flags that must be set to those that may be.
pub(super) fn explain(
    count: usize,
    value: Value,
    hints: &[Value],
    ask: &mut Ask<'_>,
) -> Result<Extent, Halt> {
    let (set, all) = (value.to_bits(), u64::MAX >> (64 - count));
    let (mut lo, mut hi, mut elsewhere) = (set, set, false);
    for place in 0..count {
        let flag = 1 << place;
        let (end, toggled) =
            if set & flag == 0 { (&mut hi, set | flag) } else { (&mut lo, set & !flag) };
        if fails(toggled, ask)? && fails(*end ^ flag, ask)? {
            *end ^= flag;
        }
    }
    for hint in hints {
        let other = hint.to_bits();
        if is_between(lo, hi, other) && ask(Value::Uint(other))? == Verdict::Passed {
            (lo, hi) = (lo | set & !other, hi & !(other & !set));
        }
    }
    for hint in hints {
        let other = hint.to_bits();
        elsewhere |= !is_between(lo, hi, other) && fails(other, ask)?;
    }
    Ok(Extent {
        matters: lo != 0 || hi != all,
        lo: Value::Uint(lo),
        hi: Value::Uint(hi),
        elsewhere,
    })
}

fn fails(set: u64, ask: &mut Ask<'_>) -> Result<bool, Halt> {
    Ok(ask(Value::Uint(set))? == Verdict::Failed)
}

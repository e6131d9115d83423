//! Takes flags out of a set.

use crate::{
    Value,
    case::{Ask, Halt, Verdict},
};

/// Tries no flag, then each of the `count` alone if `thorough`, and then drops one after another.
pub(super) fn lower(
    count: usize,
    value: Value,
    thorough: bool,
    ask: &mut Ask<'_>,
) -> Result<(), Halt> {
    let mut fails = |set: u64| ask(Value::Uint(set)).map(|verdict| verdict == Verdict::Failed);
    let mut best = value.to_bits();
    if best != 0 && fails(0)? {
        return Ok(());
    }
    for place in 0..count {
        let lone = 1 << place;
        if thorough && (1, lone) < (best.count_ones(), best) && fails(lone)? {
            best = lone;
        }
    }
    for place in (0..count).rev() {
        let flag = 1 << place;
        if best & flag != 0 && fails(best & !flag)? {
            best &= !flag;
        }
    }
    Ok(())
}

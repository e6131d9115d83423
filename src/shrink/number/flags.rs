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
    let lone = (0..count).filter(|_| thorough).map(|flag| 1_u64 << flag);
    for set in [0].into_iter().chain(lone) {
        if (set.count_ones(), set) < (best.count_ones(), best) && fails(set)? {
            best = set;
        }
    }
    for flag in (0..count).rev().map(|flag| 1 << flag) {
        if best & flag != 0 && fails(best & !flag)? {
            best &= !flag;
        }
    }
    Ok(())
}

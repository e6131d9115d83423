//! Leaves out parts of `hunt` and `auto`, to measure what each is worth.
//!
//! Only the build of `make ablation` can: it reads their names, with commas between them, from
//! `VPPART_WITHOUT`.

use std::fmt::Debug;

/// The parts that no other enum names.
#[derive(Debug)]
pub(crate) enum Part {
    /// Without it, the even tests are Sobol points and probes in their own order.
    Tree,
    /// Without it, special tests are independent.
    Order,
    /// The covering of options.
    Covering,
    /// The rest are `auto`'s. Without these, such tests are ordinary ones.
    Small,
    Large,
    /// Two ways to draw numbers.
    Equal,
    Related,
    /// The guide that learns from discards.
    Edits,
    /// Its preference for parents with alternatives that are seldom valid.
    Rarity,
    /// The share of special tests that follows from the axes.
    Share,
    /// What the explorer goes by: the first three are what it knows of a test, and the next two how
    /// it picks a parent.
    Branches,
    Comparisons,
    Constants,
    Rarest,
    Distance,
    /// Its steps that close the gap of a comparison.
    Secant,
}

#[cfg(not(vppart_ablation))]
#[inline(always)]
pub(crate) fn keeps(_part: impl Debug) -> bool {
    true
}

#[cfg(vppart_ablation)]
pub(crate) fn keeps(part: impl Debug) -> bool {
    static WITHOUT: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| std::env::var("VPPART_WITHOUT").unwrap_or_default());
    if WITHOUT.is_empty() {
        return true;
    }
    let mut name = [0; 16];
    let _ = std::io::Write::write_fmt(&mut &mut name[..], format_args!("{part:?}"));
    let name = name.split(|&byte| byte == 0).next().unwrap_or_default();
    !WITHOUT.split(',').any(|without| name.eq_ignore_ascii_case(without.as_bytes()))
}

/// `weights`, with none for what is left out.
pub(crate) fn weigh<T: Copy + Debug, const N: usize>(mut weights: [(T, u32); N]) -> [(T, u32); N] {
    for (part, weight) in &mut weights {
        *weight *= u32::from(keeps(*part));
    }
    weights
}

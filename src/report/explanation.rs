//! The words for how a failure depends on its axes.

use std::fmt::{self, Display};

use crate::{
    Axis, Extent, Value,
    diagnosis::Diagnosis,
    domain::Relation,
    explain::AxisRelation,
    formats::notation::{joined, plain, shown},
};

/// As in "fails from 4242 to 10000".
pub(super) fn of_extent(axis: &Axis, extent: &Extent, diagnosis: &Diagnosis) -> impl Display {
    fmt::from_fn(|f| {
        let (lo, hi) = (shown(axis, extent.lo), shown(axis, extent.hi));
        let is_point = extent.lo.to_bits() == extent.hi.to_bits();
        match (extent.matters, is_point, extent.elsewhere) {
            (false, ..) if extent.spans(axis) => return f.write_str("irrelevant"),
            (false, ..) => return write!(f, "fails wherever it is valid, from {lo} to {hi}"),
            _ if axis.flag_labels().is_some() => write!(f, "{}", of_flags(axis, extent))?,
            (true, true, true) => f.write_str("fails here and elsewhere, but not next to it")?,
            (true, false, false) => write!(f, "fails from {lo} to {hi}")?,
            (true, false, true) => write!(f, "fails from {lo} to {hi}, and elsewhere")?,
            (true, true, false) => {
                f.write_str("no other value was seen to fail")?;
                if diagnosis.findings.len() > 1 {
                    f.write_str(" in this way")?;
                }
                if diagnosis.explanation.extents.iter().filter(|other| other.matters).count() > 1 {
                    f.write_str(", with the rest as shown")?;
                }
            }
        }
        Ok(())
    })
}

fn of_flags(axis: &Axis, extent: &Extent) -> impl Display {
    fmt::from_fn(|f| {
        let barred = axis.range().ends()[1].to_bits() & !extent.hi.to_bits();
        let (needed, not) = (shown(axis, extent.lo), shown(axis, Value::Uint(barred)));
        match (extent.lo.to_bits(), barred.count_ones()) {
            (_, 0) => write!(f, "needs {needed}")?,
            (0, _) => write!(f, "needs none of {not}")?,
            (_, 1) => write!(f, "needs {needed}, and not {not}")?,
            _ => write!(f, "needs {needed}, and none of {not}")?,
        }
        f.write_str(if extent.elsewhere { "; other sets fail too" } else { "" })
    })
}

/// As in "It also failed at 9 of 10 other inputs with b = a - 1, such as a = 7."
pub(super) fn of_relation(axes: &[Axis], input: &[Value], relation: AxisRelation) -> impl Display {
    fmt::from_fn(move |f| {
        let AxisRelation { leader, coupling, tried, failed, example } = relation;
        let name = |axis: usize| plain(axes[axis].name());
        write!(f, "It also failed at {failed} of {tried} other inputs with ")?;
        let followers = coupling.followers(input, leader);
        let (a, b) = (input[leader], input[followers.clone().next().unwrap_or(leader)]);
        write!(f, "{} = ", joined(" = ", followers.map(name)))?;
        let (x, y) = (a.to_f64(), b.to_f64());
        match coupling.relation() {
            Relation::Ratio if y % x == 0.0 => write!(f, "{} * {}", name(leader), y / x)?,
            Relation::Ratio if x % y == 0.0 => write!(f, "{} / {}", name(leader), x / y)?,
            Relation::Ratio => write!(f, "{} * {b} / {a}", name(leader))?,
            Relation::Sum => write!(f, "-{}{}", name(leader), offset(b, a, 1))?,
            Relation::Difference => write!(f, "{}{}", name(leader), offset(b, a, -1))?,
        }
        write!(f, ", such as {} = {}.", name(leader), shown(&axes[leader], example))
    })
}

/// `b + sign × a` as a term to add, or nothing for zero.
fn offset(b: Value, a: Value, sign: i8) -> impl Display {
    fmt::from_fn(move |f| {
        let real = b.to_f64() + f64::from(sign) * a.to_f64();
        let whole = b.to_integer().zip(a.to_integer()).map(|(b, a)| b + i128::from(sign) * a);
        let operator = |negative| if negative { '-' } else { '+' };
        match whole {
            Some(0) => Ok(()),
            Some(n) => write!(f, " {} {}", operator(n < 0), n.abs()),
            None if real == 0.0 => Ok(()),
            None => write!(f, " {} {:?}", operator(real < 0.0), real.abs()),
        }
    })
}

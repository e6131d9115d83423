//! A plot's axis: its range, its ticks and their labels.

use std::ops::Range;

use plotters::coord::{
    ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter},
    types::RangedCoordf64,
};

use crate::stats::rounded;

const MOST_TICKS: usize = 8;

#[derive(Clone, Default)]
pub enum TickSpacing {
    #[default]
    Linear,
    Log,
    /// The name at each whole number, from the top down.
    Names(Vec<String>),
    /// From zero to one, with no ticks.
    Unit,
}

#[derive(Clone)]
pub struct FigureScale {
    spacing: TickSpacing,
    /// After the transformation, with a margin.
    ends: (f64, f64),
    ticks: Vec<f64>,
}

impl FigureScale {
    pub fn around(spacing: &TickSpacing, values: impl Iterator<Item = f64>) -> Self {
        let mut scale = Self { spacing: spacing.clone(), ends: (0.0, 1.0), ticks: Vec::new() };
        let mut values: Vec<f64> = values.filter(|&x| scale.transform(x).is_finite()).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let [low, high] =
            [values.first(), values.last()].map(|x| scale.transform(*x.unwrap_or(&1.0)));
        let margin = if high > low { 0.05 * (high - low) } else { 0.5 };
        (scale.ends, scale.ticks) = match spacing {
            TickSpacing::Unit => ((0.0, 1.0), Vec::new()),
            TickSpacing::Names(names) => {
                ((names.len() as f64 - 0.3, -0.7), (0..names.len()).map(|i| i as f64).collect())
            }
            TickSpacing::Linear | TickSpacing::Log => {
                let ends = (low - margin, high + margin);
                let ticks = match spacing {
                    _ if values.len() <= MOST_TICKS + 1 && values.iter().all(is_round) => values,
                    TickSpacing::Log => log_ticks(ends.0.exp()..ends.1.exp()),
                    _ => RangedCoordf64::from(ends.0..ends.1).key_points(MOST_TICKS - 2),
                };
                (ends, ticks)
            }
        };
        scale
    }

    /// The room that the labels of a vertical axis need, in pixels.
    pub fn label_width(&self) -> u32 {
        let longest = self.ticks.iter().map(|tick| self.format_ext(tick).chars().count()).max();
        longest.map_or(0, |characters| 7 * characters as u32 + 10)
    }

    fn transform(&self, value: f64) -> f64 {
        if let TickSpacing::Log = self.spacing { value.ln() } else { value }
    }
}

/// Whether it has at most two significant digits, as settings do and measurements do not.
fn is_round(value: &f64) -> bool {
    format!("{value:.1e}").parse() == Ok(*value)
}

/// The densest round numbers that are not too many.
fn log_ticks(range: Range<f64>) -> Vec<f64> {
    const FINE: &[f64] = &[1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0];
    let ticks = |leads: &[f64]| -> Vec<f64> {
        let all = (-12..12).flat_map(|power| leads.iter().map(move |x| x * 10f64.powi(power)));
        all.filter(|tick| range.contains(tick)).collect()
    };
    let choices = [FINE, &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0], &[1.0, 2.0, 5.0]];
    let fitting = choices.into_iter().map(ticks).find(|ticks| ticks.len() <= MOST_TICKS);
    fitting.unwrap_or_else(|| ticks(&[1.0]))
}

impl Ranged for FigureScale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let share = (self.transform(*value) - self.ends.0) / (self.ends.1 - self.ends.0);
        // An interval that reaches below zero ends at a logarithmic axis's edge.
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        match self.spacing {
            TickSpacing::Log => self.ends.0.exp()..self.ends.1.exp(),
            _ => self.ends.0..self.ends.1,
        }
    }
}

impl ValueFormatter<f64> for FigureScale {
    fn format_ext(&self, value: &f64) -> String {
        match &self.spacing {
            TickSpacing::Names(names) => names[*value as usize].clone(),
            _ => rounded(*value).to_string(),
        }
    }
}

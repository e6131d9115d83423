//! Tables and numbers as Markdown.

use std::fmt;

use crate::lists::position_or_push;

/// Rows and columns appear in the order in which they are first set.
pub struct Table {
    /// The headings of the labels, then of the values.
    columns: Vec<String>,
    label_count: usize,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn labelled(headings: &[&str]) -> Self {
        let columns = headings.iter().map(|&heading| heading.to_owned()).collect();
        Self { columns, label_count: headings.len(), rows: Vec::new() }
    }

    pub fn set(&mut self, labels: &[String], column: &str, value: impl fmt::Display) {
        let column = position_or_push(&mut self.columns, |name| name == column, || column.into());
        let row = position_or_push(&mut self.rows, |row| row.starts_with(labels), || labels.into());
        let row = &mut self.rows[row];
        row.resize(row.len().max(column + 1), String::new());
        row[column] = value.to_string();
    }

    /// The table after a paragraph that explains it, or nothing if it is empty.
    pub fn under(&self, caption: &str) -> String {
        if self.rows.is_empty() { String::new() } else { format!("{caption}\n\n{self}\n") }
    }
}

/// Padded, so that it also reads well in a terminal.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text =
            |row: &[String], column: usize| row.get(column).map_or(String::new(), |t| escape(t));
        let widths: Vec<usize> = (0..self.columns.len())
            .map(|column| {
                let rows = self.rows.iter().chain([&self.columns]);
                rows.map(|row| text(row, column).chars().count()).max().unwrap_or(0)
            })
            .collect();
        let write_row = |f: &mut fmt::Formatter<'_>, row: &[String]| {
            for (column, &width) in widths.iter().enumerate() {
                let text = text(row, column);
                if column < self.label_count {
                    write!(f, "| {text:<width$} ")?;
                } else {
                    write!(f, "| {text:>width$} ")?;
                }
            }
            writeln!(f, "|")
        };
        write_row(f, &self.columns)?;
        for (column, width) in widths.iter().enumerate() {
            let end = if column < self.label_count { '-' } else { ':' };
            write!(f, "|{}{end}", "-".repeat(width + 1))?;
        }
        writeln!(f, "|")?;
        self.rows.iter().try_for_each(|row| write_row(f, row))
    }
}

/// A program's name may be any text.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\|`*<[&".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}

/// `0.563 ± 0.012`, for a symmetric interval. A single run has none.
pub fn with_margin(value: f64, (low, high): (f64, f64), decimals: usize) -> String {
    let margin = (high - low) / 2.0;
    if margin.is_nan() {
        return format!("{value:.decimals$}");
    }
    format!("{value:.decimals$} ± {margin:.decimals$}")
}

/// `0.563 (0.551–0.575)`, with more decimals for a value near zero.
pub fn with_interval(value: f64, (low, high): (f64, f64)) -> String {
    let decimals = if value > 0.0 && value < 0.01 { 5 } else { 3 };
    if low.is_nan() {
        return format!("{value:.decimals$}");
    }
    format!("{value:.decimals$} ({low:.decimals$}–{high:.decimals$})")
}

/// Marks a mean as a lower bound if some of its runs gave up.
pub fn at_least(gave_up: usize, text: String) -> String {
    if gave_up > 0 { format!("≥ {text}") } else { text }
}

/// Adds the paper's figure, if it has one.
pub fn beside(text: String, published: Option<f64>, decimals: usize) -> String {
    published.map_or(text.clone(), |published| format!("{text} ({published:.decimals$})"))
}

/// What a caption says of [`beside`]'s figures, if there are any.
pub fn and_the_papers(mut published: impl Iterator<Item = Option<f64>>) -> &'static str {
    if published.any(|figure| figure.is_some()) { " (and the paper's)" } else { "" }
}

/// `3000 runs a cell`, or `100 to 3000 runs a cell`.
pub fn runs_a_cell(counts: impl Iterator<Item = usize> + Clone) -> String {
    match (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0)) {
        (1, 1) => "1 run a cell".to_owned(),
        (least, most) if least == most => format!("{most} runs a cell"),
        (least, most) => format!("{least} to {most} runs a cell"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_keeps_gaps_and_text() {
        let mut table = Table::labelled(&["name"]);
        table.set(&["a|b\n".into()], "x", 1);
        table.set(&["c".into()], "y", 22);
        let expected = [
            "| name  | x |  y |",
            "|-------|--:|---:|",
            "| a\\|b  | 1 |    |",
            "| c     |   | 22 |",
        ];
        assert_eq!(table.to_string().lines().collect::<Vec<_>>(), expected);
    }
}

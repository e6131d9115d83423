//! A plot of points, as SVG.

use std::fmt::{self, Display, Formatter};

use super::escaped;
use crate::memory;

/// The room for the scales, and around the points.
const MARGIN: usize = 44;
const PADDING: usize = 10;
const MAX_CHARACTERS: usize = 22;

/// What a side is called, and what its ends are.
pub(super) struct PlotScale<'a> {
    name: &'a str,
    ends: [String; 2],
}

impl<'a> PlotScale<'a> {
    pub fn new(name: &'a str, [least, most]: [impl Display; 2]) -> Result<Self, fmt::Error> {
        let text = |end| memory::string(end).map_err(|_| fmt::Error);
        Ok(Self { name, ends: [text(least)?, text(most)?] })
    }
}

/// The width and the height that points can take, in pixels.
#[derive(Clone, Copy)]
pub(super) struct PlotArea(usize, usize);

impl PlotArea {
    pub const SQUARE: Self = Self(320, 320);
    pub const WIDE: Self = Self(720, 200);

    /// The pixel of a point whose coordinates go from 0 to 1.
    pub fn place(self, [x, y]: [f64; 2]) -> [usize; 2] {
        let scaled = |along: f64, len: usize| ((along * len as f64).round() as usize).min(len);
        [MARGIN + PADDING + scaled(x, self.0), PADDING + self.1 - scaled(y, self.1)]
    }

    /// The caller closes it.
    pub fn open(self, f: &mut Formatter<'_>, x: &PlotScale<'_>, y: &PlotScale<'_>) -> fmt::Result {
        let (width, height) = (self.0 + 2 * PADDING, self.1 + 2 * PADDING);
        let (all_width, all_height) = (width + MARGIN + 1, height + MARGIN);
        write!(
            f,
            "<svg role=\"img\" width=\"{all_width}\" viewBox=\"0 -1 {all_width} {all_height}\">"
        )?;
        writeln!(f, "<title>{} against {}</title>", escaped(y.name), escaped(x.name))?;
        writeln!(f, "<rect x=\"{MARGIN}\" width=\"{width}\" height=\"{height}\"/>")?;
        write!(f, "<g transform=\"translate({MARGIN} {height})\">")?;
        write_scale(f, x, width, [16, 34])?;
        write!(f, "</g><g transform=\"translate({MARGIN} {height}) rotate(-90)\">")?;
        write_scale(f, y, height, [-6, -24])?;
        f.write_str("</g>\n")
    }
}

fn write_scale(
    f: &mut Formatter<'_>,
    scale: &PlotScale<'_>,
    len: usize,
    [of_ends, of_name]: [i32; 2],
) -> fmt::Result {
    let texts = [
        (&*scale.ends[0], PADDING, of_ends, "start", MAX_CHARACTERS),
        (&*scale.ends[1], len - PADDING, of_ends, "end", MAX_CHARACTERS),
        (scale.name, len / 2, of_name, "middle", 2 * MAX_CHARACTERS),
    ];
    texts.into_iter().try_for_each(|(text, x, y, anchor, most)| {
        let (start, cut) =
            text.char_indices().nth(most).map_or((text, ""), |(end, _)| (&text[..end], "…"));
        write!(f, "<text class=\"{anchor}\" x=\"{x}\" y=\"{y}\">{}{cut}</text>", escaped(start))
    })
}

/// A pixel is written once, and a row of them as one line. So the page stays small at any `total`.
pub(super) fn write_points(
    f: &mut Formatter<'_>,
    area: PlotArea,
    class: &str,
    total: usize,
    points: impl Iterator<Item = [f64; 2]>,
) -> fmt::Result {
    let [width, height] = area.place([1.0, 0.0]).map(|last| last + 2);
    let mut pixels = memory::filled(false, width * height).map_err(|_| fmt::Error)?;
    points.map(|point| area.place(point)).for_each(|[x, y]| pixels[y * width + x] = true);
    let size = if class == "fail" || total <= 5000 { 4 } else { 2 };
    write!(f, "<path class=\"{class}\" stroke-width=\"{size}\" d=\"")?;
    let mut start = 0;
    for run in pixels.chunk_by(|a, b| a == b) {
        if run[0] {
            write!(f, "M{} {}h{}", start % width, start / width, run.len() - 1)?;
        }
        start += run.len();
    }
    f.write_str("\"/>\n")
}

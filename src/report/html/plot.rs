//! A plot of points, as SVG.

use std::fmt::{self, Display, Formatter};

use super::{
    escaped,
    scale::{Mark, PlotScale},
};
use crate::memory;

/// The room around the points, and for the name of a side.
const PADDING: usize = 10;
const NAME_ROOM: usize = 30;
/// Enough for a usual character of a mark, since only the browser knows its font.
const CHARACTER_WIDTH: usize = 8;
const LINE_HEIGHT: usize = 14;
const MAX_CHARACTERS: usize = 20;

/// The width and the height that points can take, in pixels.
#[derive(Clone, Copy)]
pub(super) struct PlotArea(usize, usize);

impl PlotArea {
    pub const SQUARE: Self = Self(320, 320);
    pub const WIDE: Self = Self(720, 200);

    /// The pixel of a point whose coordinates go from 0 to 1, from the top left of the frame.
    pub fn place(self, [x, y]: [f64; 2]) -> [usize; 2] {
        let scaled = |along: f64, len: usize| ((along * len as f64).round() as usize).min(len);
        [PADDING + scaled(x, self.0), PADDING + self.1 - scaled(y, self.1)]
    }

    /// The caller closes it.
    pub fn open(self, f: &mut Formatter<'_>, x: &PlotScale, y: &PlotScale) -> fmt::Result {
        let (width, height) = (self.0 + 2 * PADDING, self.1 + 2 * PADDING);
        let widest = |scale: &PlotScale| scale.marks.iter().map(text_width).max().unwrap_or(0);
        let is_upright = !self.fit_side_by_side(&x.marks);
        let left = NAME_ROOM + widest(y);
        let below = NAME_ROOM + if is_upright { widest(x) } else { LINE_HEIGHT };
        let (all_width, all_height) = (left + width + 1, 1 + height + below);
        write!(
            f,
            "<svg role=\"img\" width=\"{all_width}\" viewBox=\"-{left} -1 {all_width} {all_height}\">"
        )?;
        writeln!(f, "<title>{} against {}</title>", escaped(&y.name), escaped(&x.name))?;
        writeln!(f, "<rect width=\"{width}\" height=\"{height}\"/>")?;
        for mark in &x.marks {
            let at = self.place([mark.along, 0.0])[0];
            write!(f, "<path class=\"grid\" d=\"M{at} 0v{}\"/>", height + 3)?;
            if is_upright {
                write_text(f, "end", [at as isize, height as isize + 6], true, &mark.text)?;
            } else {
                let at = [self.centre_of(mark), height as isize + 12];
                write_text(f, "middle", at, false, &mark.text)?;
            }
        }
        for mark in &y.marks {
            let at = self.place([0.0, mark.along])[1];
            write!(f, "<path class=\"grid\" d=\"M-3 {at}H{width}\"/>")?;
            write_text(f, "end", [-6, at as isize], false, &mark.text)?;
        }
        write_text(
            f,
            "name",
            [width as isize / 2, (height + below) as isize - 11],
            false,
            &x.name,
        )?;
        write_text(f, "name", [10 - left as isize, height as isize / 2], true, &y.name)?;
        f.write_str("\n")
    }

    /// A mark below the frame is moved as far as it takes to stay within the frame's width.
    fn centre_of(self, mark: &Mark) -> isize {
        let half = text_width(mark).min(self.0) / 2;
        self.place([mark.along, 0.0])[0].clamp(half, self.0 + 2 * PADDING - half) as isize
    }

    fn fit_side_by_side(self, marks: &[Mark]) -> bool {
        marks.windows(2).all(|pair| {
            let needed = (text_width(&pair[0]) + text_width(&pair[1])) / 2;
            self.centre_of(&pair[1]) - self.centre_of(&pair[0]) >= needed as isize
        })
    }
}

fn text_width(mark: &Mark) -> usize {
    // From here on, many scripts are twice as wide.
    let cells = |c: char| if c < '\u{1100}' { 1 } else { 2 };
    mark.text.chars().take(MAX_CHARACTERS + 1).map(cells).sum::<usize>() * CHARACTER_WIDTH
}

/// A long text loses its middle, since a number ends in its exponent and a name in its scale.
fn write_text(
    f: &mut Formatter<'_>,
    class: &str,
    [x, y]: [isize; 2],
    is_upright: bool,
    text: &str,
) -> fmt::Result {
    let kept = if class == "name" { MAX_CHARACTERS - 2 } else { MAX_CHARACTERS / 2 };
    let turn = if is_upright { " rotate(-90)" } else { "" };
    write!(f, "<text class=\"{class}\" transform=\"translate({x} {y}){turn}\">")?;
    let mut starts = text.char_indices().map(|(start, _)| start);
    match (starts.nth(kept), starts.nth_back(kept - 1), starts.next()) {
        (Some(head), Some(tail), Some(_)) => {
            write!(f, "{}…{}", escaped(&text[..head]), escaped(&text[tail..]))?;
        }
        _ => escaped(text).fmt(f)?,
    }
    f.write_str("</text>")
}

/// Where the test of each turn lies, from 0 to 1, or `None` to leave it out.
pub(super) type Points<'a> = dyn Fn(usize) -> Option<[f64; 2]> + 'a;

/// A pixel is written once, and a row of them as one line. So the page stays small at any `total`.
pub(super) fn write_points(
    f: &mut Formatter<'_>,
    area: PlotArea,
    failed: bool,
    total: usize,
    points: &Points<'_>,
) -> fmt::Result {
    let [width, height] = area.place([1.0, 0.0]).map(|last| last + 2);
    let mut pixels = memory::filled(false, width * height).map_err(|_| fmt::Error)?;
    for turn in 0..total {
        if let Some(point) = points(turn) {
            let [x, y] = area.place(point);
            pixels[y * width + x] = true;
        }
    }
    let class = if failed { "fail" } else { "pass" };
    let size = if failed || total <= 5000 { 4 } else { 2 };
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

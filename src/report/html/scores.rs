//! The plot of the scores, in the order of their tests.

use std::fmt::{self, Formatter};

use super::{
    plot::{PlotArea, write_points},
    scale::{PlotScale, rounded},
};
use crate::report::trace::Score;

pub(super) fn write_scores(f: &mut Formatter<'_>, scores: &[Score]) -> fmt::Result {
    let finite = scores.iter().map(|score| score.value).filter(|value| value.is_finite());
    let (Some(least), Some(most)) = (finite.clone().reduce(f64::min), finite.reduce(f64::max))
    else {
        return Ok(());
    };
    let (area, count) = (PlotArea::WIDE, scores.len().max(2));
    // Halves, since the difference may overflow.
    let height = |value: f64| {
        if least == most && value == most {
            0.5
        } else {
            (value / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0)
        }
    };
    let points = |failed: bool| {
        let chosen = scores.iter().enumerate().filter(move |(_, score)| score.failed == failed);
        chosen.map(move |(turn, score)| [turn as f64 / (count - 1) as f64, height(score.value)])
    };
    let turns = PlotScale::between("test with a score", [1, count]).map_err(|_| fmt::Error)?;
    let values = if least < most {
        PlotScale::between("score", [least, most].map(rounded))
    } else {
        PlotScale::named("score").and_then(|scale| scale.with(0.5, rounded(most)))
    };
    f.write_str("<h2>Score</h2>\n<p>The line is the highest score of a pass so far.</p>\n")?;
    area.open(f, &turns, &values.map_err(|_| fmt::Error)?)?;
    write_points(f, area, "pass", count, points(false))?;
    write_highest(f, area, points(false))?;
    write_points(f, area, "fail", count, points(true))?;
    f.write_str("</svg>\n")
}

fn write_highest(
    f: &mut Formatter<'_>,
    area: PlotArea,
    points: impl Iterator<Item = [f64; 2]>,
) -> fmt::Result {
    let mut places = points.map(|point| area.place(point));
    let Some([x, mut top]) = places.next() else { return Ok(()) };
    write!(f, "<path class=\"highest\" d=\"M{x} {top}")?;
    for [x, y] in places {
        if y < top {
            top = y;
            write!(f, "H{x}V{y}")?;
        }
    }
    writeln!(f, "H{}\"/>", area.place([1.0, 0.0])[0])
}

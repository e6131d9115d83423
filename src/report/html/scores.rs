//! The plot of the scores, in the order of their tests.

use std::fmt::{self, Formatter};

use super::{
    plot::{PlotArea, Points, write_points},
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
    let point = |turn: usize, failed: bool| {
        let score = &scores[turn];
        (score.failed == failed).then_some([turn as f64 / (count - 1) as f64, height(score.value)])
    };
    let turns = PlotScale::between("test with a score", [1, count]).map_err(|_| fmt::Error)?;
    let values = if least < most {
        PlotScale::between("score", [least, most].map(rounded))
    } else {
        PlotScale::named("score").and_then(|scale| scale.with(0.5, rounded(most)))
    };
    f.write_str("<h2>Score</h2>\n<p>The line is the highest score of a pass so far.</p>\n")?;
    area.open(f, &turns, &values.map_err(|_| fmt::Error)?)?;
    let passes = &|turn| point(turn, false);
    write_points(f, area, false, scores.len(), passes)?;
    write_highest(f, area, scores.len(), passes)?;
    write_points(f, area, true, scores.len(), &|turn| point(turn, true))?;
    f.write_str("</svg>\n")
}

fn write_highest(
    f: &mut Formatter<'_>,
    area: PlotArea,
    total: usize,
    points: &Points<'_>,
) -> fmt::Result {
    let mut top = None;
    for turn in 0..total {
        let Some(point) = points(turn) else { continue };
        let [x, y] = area.place(point);
        match top {
            None => write!(f, "<path class=\"highest\" d=\"M{x} {y}")?,
            Some(top) if y < top => write!(f, "H{x}V{y}")?,
            Some(_) => continue,
        }
        top = Some(y);
    }
    if top.is_none() {
        return Ok(());
    }
    writeln!(f, "H{}\"/>", area.place([1.0, 0.0])[0])
}

//! The figures as Markdown.

use crate::{Options, library::Library, measure, schedule::Figures};

/// Three significant digits.
fn number(x: f64) -> String {
    format!("{x:.*}", (2.0 - x.log10().floor()).clamp(0.0, 3.0) as usize)
}

struct Tables<'a> {
    options: &'a Options,
    figures: &'a [Figures],
}

impl Tables<'_> {
    fn find(&self, name: &str, dims: usize, tests: usize) -> Option<&Figures> {
        self.figures
            .iter()
            .find(|f| (&*f.cell.name, f.cell.dims, f.cell.tests) == (name, dims, tests))
    }

    /// A row for each contender and size that has any entry, if there is one.
    fn print(&self, title: &str, entry: impl Fn(&Figures) -> Option<String>) {
        let Options { dims, tests, contenders, .. } = self.options;
        if !self.figures.iter().any(|figures| entry(figures).is_some()) {
            return;
        }
        let heads: String = dims.iter().map(|dims| format!(" d = {dims} |")).collect();
        println!(
            "\n### {title}\n\n| Tests | Contender |{heads}\n|--:|---|{}",
            "--:|".repeat(dims.len())
        );
        for (&tests, name) in
            tests.iter().flat_map(|n| contenders.iter().map(move |name| (n, name)))
        {
            let row: Vec<_> =
                dims.iter().map(|&d| self.find(name, d, tests).and_then(&entry)).collect();
            if row.iter().any(Option::is_some) {
                let row: Vec<_> = row.iter().map(|entry| entry.as_deref().unwrap_or("–")).collect();
                println!("| {tests} | {name} | {} |", row.join(" | "));
            }
        }
    }
}

pub fn print(options: &Options, figures: &[Figures], library: &'static Library) {
    let tables = Tables { options, figures };
    let at_least =
        |f: &Figures, x: f64| format!("{}{}", if f.capped { "> " } else { "" }, number(x));
    tables.print("Microseconds a test", |f| Some(at_least(f, f.time * 1e6)));
    tables.print("Time as a multiple of the baseline library's", |f| f.over_baseline.map(number));
    let over_vpp = |f: &Figures, time: fn(&Figures) -> f64| {
        let vpp = tables.find("vpp", f.cell.dims, f.cell.tests).filter(|vpp| !vpp.capped)?;
        (f.cell.name != "vpp" && !f.cell.name.contains('+'))
            .then(|| at_least(f, time(f) / time(vpp)))
    };
    tables.print("Time as a multiple of vpp's", |f| over_vpp(f, |f| f.time));
    tables.print("The same, each in its quickest round", |f| over_vpp(f, |f| f.best_time));
    tables.print("A variant's time as a multiple of its strategy's, and hunt's of spread's", |f| {
        let plain = f.cell.name.split_once('+').map(|(strategy, _)| strategy);
        let plain = plain.or((f.cell.name == "hunt").then_some("spread"))?;
        Some(at_least(f, f.time / tables.find(plain, f.cell.dims, f.cell.tests)?.time))
    });
    tables.print("Cost a test as a multiple of that at a tenth of the size", |f| {
        Some(at_least(f, f.time / tables.find(&f.cell.name, f.cell.dims, f.cell.tests / 10)?.time))
    });
    if options.times_only {
        return;
    }
    tables.print("Slowest call, in microseconds", |f| Some(number(f.worst_call? * 1e6)));
    tables.print("Resident bytes a test", |f| (!f.capped).then(|| format!("{:.0}", f.bytes)));
    tables.print("Microseconds to create and free a generator of the default capacity", |f| {
        let first_size = f.cell.tests == options.tests[0];
        let seconds = first_size.then(|| measure::creation(library, &f.cell.name, f.cell.dims))?;
        Some(number(seconds.ok()? * 1e6))
    });
}

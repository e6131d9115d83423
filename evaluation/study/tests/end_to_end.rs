//! Runs the `study` command as a researcher would, on tiny grids.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
    thread,
    time::Duration,
};

const SMALL: &str = "simulate -s vpp,random -p block,strip,point -d 1,3 -r 0.01 --runs 40";

fn folder(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("study").join(name);
    if path.exists() {
        fs::remove_dir_all(&path).unwrap();
    }
    path
}

fn command(dir: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_study"));
    command.arg("--dir").arg(dir).args(arguments.split(' '));
    command
}

/// Standard output and standard error.
#[track_caller]
fn succeed(command: &mut Command) -> (String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(status.success(), "{stderr}");
    (stdout, stderr)
}

#[track_caller]
fn study(dir: &Path, arguments: &str) -> String {
    succeed(&mut command(dir, arguments)).0
}

fn simulations(dir: &Path) -> String {
    fs::read_to_string(dir.join("simulations.csv")).unwrap()
}

fn logs(dir: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(dir.join("runs")).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// The numbers under a heading of a CSV file.
fn column(path: &Path, heading: &str) -> Vec<f64> {
    let mut csv = csv::Reader::from_path(path).unwrap();
    let index = csv.headers().unwrap().iter().position(|name| name == heading).unwrap();
    csv.records().map(|row| row.unwrap()[index].parse().unwrap()).collect()
}

#[test]
fn results_depend_on_the_seed_but_not_on_threads() {
    let [one, many, reseeded] = ["one-thread", "many-threads", "reseeded"].map(folder);
    let tables = study(&one, &format!("{SMALL} --threads 1"));
    assert_eq!(tables, study(&many, &format!("{SMALL} --threads 5")));
    assert_eq!(study(&one, "export"), study(&many, "export"));
    assert_eq!(study(&one, "export").lines().count(), 1 + 12 * 40);
    assert_ne!(tables, study(&reseeded, &format!("{SMALL} --seed 1")));
}

#[test]
fn merged_shares_are_the_whole_study() {
    let [whole, merged] = ["whole", "merged"].map(folder);
    study(&whole, SMALL);
    let shares = [1, 2, 3].map(|number| {
        let dir = folder(&format!("share-{number}"));
        study(&dir, &format!("{SMALL} --share {number}/3"));
        dir
    });
    let cells = shares.each_ref().map(|dir| simulations(dir).lines().count() - 1);
    assert_eq!(cells.iter().sum::<usize>(), 12, "{cells:?}");

    succeed(command(&merged, "merge").args(&shares));
    assert_eq!(simulations(&merged), simulations(&whole));
    let (again, _) = succeed(command(&merged, "merge").arg(&shares[0]));
    assert!(again.starts_with("0 new runs"), "{again}");
}

#[test]
fn only_torn_and_damaged_batches_are_run_again() {
    let dir = folder("torn");
    let tables = study(&dir, SMALL);
    let log = &logs(&dir)[0];
    let mut text = fs::read(log).unwrap();
    text.truncate(text.len() - 20);
    text[..10].fill(0);
    fs::write(log, text).unwrap();

    let (resumed, notes) = succeed(&mut command(&dir, SMALL));
    assert_eq!(resumed, tables);
    assert!(notes.contains("skipping 1 line(s)") && notes.contains("4 of 4 runs"), "{notes}");
}

#[test]
fn a_killed_study_resumes() {
    const LONGER: &str = "simulate -s random,vpp -p slab -d 2 -r 0.005 --runs 400";
    let [killed, unbroken] = ["killed", "unbroken"].map(folder);
    let mut child =
        command(&killed, &format!("{LONGER}000")).stdout(Stdio::null()).spawn().unwrap();
    while logs(&killed).is_empty() {
        assert!(child.try_wait().unwrap().is_none());
        thread::sleep(Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(study(&killed, LONGER), study(&unbroken, LONGER));
}

#[test]
fn more_runs_extend_the_earlier_ones() {
    let [extended, at_once] = ["extended", "at-once"].map(folder);
    study(&extended, &SMALL.replace("40", "7"));
    let (_, notes) = succeed(&mut command(&extended, SMALL));
    assert!(notes.contains("396 of 396 runs"), "{notes}");
    study(&at_once, SMALL);
    assert_eq!(simulations(&extended), simulations(&at_once));
}

#[test]
fn random_testing_measures_as_theory_says() {
    const RUNS: f64 = 2000.0;
    let dir = folder("theory");
    study(&dir, "simulate -s random -p block,pair,slab -d 3 -r 0.1 --runs 2000");
    // The count of tests is geometric, with a deviation of √(1 − θ) times its mean.
    for f_ratio in column(&dir.join("simulations.csv"), "f_ratio") {
        assert!((f_ratio - 1.0).abs() < 4.0 * (0.9 / RUNS).sqrt(), "{f_ratio}");
    }

    study(&dir, "budget -s random -p strip -d 3 -r 0.1 --tests 20 --runs 2000");
    let measure = |name| column(&dir.join("budget.csv"), name)[0];
    let chance = 1.0 - 0.9f64.powi(20);
    assert!((measure("p_measure") - chance).abs() < 4.0 * (chance * (1.0 - chance) / RUNS).sqrt());
    assert!((measure("e_measure") - 2.0).abs() < 4.0 * (20.0 * 0.1 * 0.9 / RUNS).sqrt());
}

#[test]
fn every_experiment_reaches_the_report() {
    let dir = folder("report");
    for experiment in [
        SMALL,
        "sweep -d 2 --fanouts 2,3 --leaf-capacities 10 --runs 3",
        "time -s vpp -d 2 --tests 1000 --runs 1",
        "subjects -s vpp,spread+no-probes -p tanh,BESSJ0 --runs 3",
        "budget -s vpp -p slab -d 2 --runs 3",
    ] {
        assert!(study(&dir, experiment).contains('|'), "{experiment}");
    }
    study(&dir, "report");
    let report = fs::read_to_string(dir.join("report.md")).unwrap();
    assert_eq!(report.matches("\n## ").count(), 5);
    // The paper's F-ratio for vpp on blocks at d = 3, and its F-measure for vpp on tanh.
    assert!(report.contains("(0.884)") && report.contains("(312)"), "{report}");
    assert!(report.contains("geometric mean"));
    let plots: Vec<_> = report.lines().filter_map(|line| line.split_once("](")).collect();
    assert_eq!(plots.len(), 10);
    for (_, file) in plots {
        let svg = fs::read_to_string(dir.join(file.trim_end_matches(')'))).unwrap();
        assert!(svg.contains("<circle") && !svg.contains("NaN"), "{file}");
    }
}

#[test]
fn points_shows_every_strategy_of_the_library() {
    let svg = study(&folder("points"), "points --tests 20");
    assert_eq!(svg.matches("<circle").count(), 20 * vppart::Strategy::all().count());
    for strategy in vppart::Strategy::all() {
        assert!(svg.lines().any(|line| line == strategy.name()), "{strategy}");
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let dir = folder("bad-input");
    for (arguments, cause) in [
        ("simulate -s vppp", "vppp"),
        ("simulate -s vpp+warp", "leaf-capacity=N"),
        ("simulate -s vpp+fanout=1", "fanout"),
        ("simulate -r 0.5", "to 0.1"),
        ("simulate -r nan", "to 0.1"),
        ("simulate -d 0", "1024"),
        ("simulate --runs 0", "--runs"),
        ("simulate --share 0/4", "counting from one"),
        ("time --tests 700", "multiple of --step"),
        ("subjects -p tan", "tanh"),
        ("merge nowhere", "nowhere holds no runs"),
        ("report", "holds no results"),
    ] {
        let output = command(&dir, arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains(cause), "{arguments}: {message}");
    }
    assert!(!dir.exists());
}

//! Crashes and hangs as failures.

use std::{
    io::{Read, Write},
    os::{fd::OwnedFd, unix::net::UnixStream},
    process::Command,
    thread,
    time::Duration,
};

use super::{process::forked, *};

/// Far longer than any test that is meant to end.
const FOREVER: Duration = Duration::from_secs(60);

fn isolated<O: Into<Outcome>>(
    mut config: Config,
    timeout: Duration,
    property: impl FnMut(&[Value]) -> O,
) -> Report {
    vppart::check(config.set_isolation(Some(timeout)).unwrap(), NAME, property).unwrap()
}

/// Runs a property that meets `fate` from 4242 on.
fn meeting(fate: impl Fn()) -> Report {
    isolated(one_integer(), FOREVER, |test| {
        if !is_small(test) {
            fate();
        }
    })
}

/// Waits until every process that inherited the other end of a pair is gone.
fn assert_all_end(mut watch: UnixStream) {
    watch.set_read_timeout(Some(FOREVER / 2)).unwrap();
    assert_eq!(watch.read(&mut [0]).unwrap(), 0);
}

#[test]
fn a_crash_is_shrunk_and_named() {
    let fates: [(fn(), _); 4] = [
        (|| process::raise(libc::SIGSEGV), "the test crashed with SIGSEGV"),
        (|| std::process::abort(), "the test crashed with SIGABRT"),
        (|| process::raise(libc::SIGKILL), "the test was killed by signal 9"),
        (|| std::process::exit(0), "the test exited with status 0"),
    ];
    for (fate, cause) in fates {
        let report = meeting(fate);
        assert_eq!(report.input(), Some(&[Value::Int(4242)][..]));
        assert_eq!(report.cause(), Some(cause));
    }
}

#[test]
fn a_hang_is_shrunk_and_named() {
    let config = config(1, [Axis::int("n", 0, 3)]);
    let report = isolated(config, Duration::from_millis(500), |test| {
        if test[0].to_f64() >= 2.0 {
            thread::sleep(FOREVER);
        }
    });
    assert_eq!(report.input(), Some(&[Value::Int(2)][..]));
    assert_eq!(report.cause(), Some("the test timed out after 500ms"));
}

#[test]
fn isolation_changes_nothing_in_the_report() {
    let config = config(1, support::mixed_axes());
    for end in [-2.9, -3.0] {
        let property = |test: &[Value]| match numbers(test)[..] {
            [_, _, n, ..] if n < -30.0 => Outcome::Discarded,
            [x, _, 11.0..30.0, ..] if x < end => Outcome::Failed(format!("at {x}\né")),
            _ => Outcome::Passed,
        };
        let plain = report(&config, property);
        assert_eq!(plain.passed(), end == -3.0);
        assert_eq!(isolated(config.clone(), FOREVER, property).json(), plain.json());
    }
}

#[test]
fn a_crash_is_laid_to_its_own_test_wherever_it_falls_in_a_batch() {
    let mut config = config(1, [Axis::real("x", 0.0, 1.0)]);
    config.set_probes(false).set_max_shrink_calls(0);
    let tests = support::draw(&config, 1000);
    for culprit in [0, 1, 2, 125, 126, 127, 253, 254, 999] {
        let report = isolated(config.clone(), FOREVER, |test| {
            if test == tests[culprit] {
                std::process::abort();
            }
        });
        assert_eq!(
            (report.input(), report.tests()),
            (Some(&tests[culprit][..]), culprit as u64 + 1)
        );
    }
}

#[test]
fn the_timeout_is_for_each_test_and_not_for_its_batch() {
    let mut config = one_integer();
    config.set_max_tests(254).unwrap();
    let mut calls = 0;
    let report = isolated(config, Duration::from_millis(500), |_| {
        calls += 1;
        thread::sleep(Duration::from_millis(if calls > 240 { 50 } else { 0 }));
    });
    assert!(report.passed(), "{report}");
}

#[test]
fn passing_tests_share_a_child_so_a_failure_that_needs_them_is_flaky() {
    let mut calls = 0;
    let report = isolated(one_integer(), FOREVER, |_| {
        calls += 1;
        calls < 900
    });
    assert_eq!((report.flaky(), report.tests(), calls), (true, 900, 0));
}

#[test]
fn no_child_is_left_after_a_pass_a_crash_or_a_hang() {
    let status = forked(|| {
        assert!(meeting(|| ()).passed() && !process::has_child());
        assert!(!meeting(|| std::process::abort()).passed() && !process::has_child());
        let hung = isolated(one_integer(), Duration::from_millis(1), |_| thread::sleep(FOREVER));
        assert!(!hung.passed() && !process::has_child());
    });
    assert!(status.success());
}

#[test]
fn processes_that_the_property_starts_end_with_it() {
    let status = forked(|| {
        let (watch, held) = UnixStream::pair().unwrap();
        let mut config = one_integer();
        config.set_max_tests(3).unwrap();
        let start = |_: &[Value]| {
            let inherited = OwnedFd::from(held.try_clone()?);
            Command::new("sleep").arg("60").stdin(inherited).spawn().map(drop)
        };
        assert!(isolated(config, FOREVER, start).passed());
        drop(held);
        assert_all_end(watch);
    });
    assert!(status.success());
}

#[cfg(target_os = "linux")]
#[test]
fn a_hanging_child_ends_when_its_parent_is_killed() {
    let status = forked(|| {
        let (watch, held) = UnixStream::pair().unwrap();
        let parent = forked(|| {
            let _ = meeting(|| {
                // SAFETY: the parent is the process that was forked for this.
                unsafe { libc::kill(libc::getppid(), libc::SIGKILL) };
                thread::sleep(FOREVER);
            });
        });
        assert_eq!(parent.code(), None);
        drop(held);
        assert_all_end(watch);
    });
    assert!(status.success());
}

#[test]
fn a_host_that_ignores_its_children_still_gets_a_report() {
    let status = forked(|| {
        process::ignore(libc::SIGCHLD);
        assert_eq!(meeting(|| std::process::abort()).input(), Some(&[Value::Int(4242)][..]));
    });
    assert!(status.success());
}

#[test]
fn the_last_words_of_a_crash_are_its_cause() {
    let report = meeting(|| {
        writeln!(std::io::stderr(), "last words").unwrap();
        std::process::abort();
    });
    assert_eq!(report.cause(), Some("the test crashed with SIGABRT\nlast words"));
}

#[test]
fn the_end_of_much_output_is_kept_and_none_of_it_is_refused() {
    let status = forked(|| {
        process::discard_errors();
        let report = meeting(|| {
            std::io::stderr().write_all(&vec![b'.'; 1 << 18]).unwrap();
            writeln!(std::io::stderr(), "last words").unwrap();
            std::process::abort();
        });
        assert!(
            report.cause().unwrap().ends_with("..last words") && report.text().contains("[...]")
        );
    });
    assert!(status.success());
}

#[test]
fn crashes_are_told_apart_by_their_signal_and_their_assertion() {
    let report = isolated(config(1, [Axis::int("n", 0, 99)]), FOREVER, |test| {
        let line = match test[0].to_f64() {
            ..25.0 => return,
            ..50.0 => return process::raise(libc::SIGSEGV),
            ..75.0 => 10,
            _ => 20,
        };
        writeln!(std::io::stderr(), "at {}\ntest: a.c:{line}: f: Assertion `n' failed.", test[0])
            .unwrap();
        std::process::abort();
    });
    let mut inputs = Vec::from_iter(report.failures().iter().map(|f| f.input()[0].to_f64()));
    inputs.sort_by(f64::total_cmp);
    assert_eq!(inputs, [25.0, 50.0, 75.0], "{report}");
}

#[test]
fn a_signal_to_the_hosts_group_leaves_no_process_behind() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let status = forked(|| {
            let (watch, held) = UnixStream::pair().unwrap();
            let host = forked(|| {
                let group = process::lead_group();
                process::restore(signal);
                let _ = meeting(|| {
                    let inherited = OwnedFd::from(held.try_clone().unwrap());
                    let mut helper =
                        Command::new("sleep").arg("600").stdin(inherited).spawn().unwrap();
                    process::send_to_group(group, signal);
                    helper.wait().unwrap();
                });
            });
            assert_eq!(host.code(), None);
            drop(held);
            assert_all_end(watch);
        });
        assert!(status.success());
    }
}

#[test]
fn a_handler_that_waits_for_all_children_is_not_held_up() {
    let status = forked(|| {
        let group = process::lead_group();
        process::set_alarm(30);
        process::shut_down_on(libc::SIGINT);
        let _ = meeting(|| {
            process::send_to_group(group, libc::SIGINT);
            thread::sleep(FOREVER);
        });
    });
    assert_eq!(status.code(), Some(130));
}

#[test]
fn workers_run_while_there_are_files_for_them_and_are_then_refused() {
    let status = forked(|| {
        process::close_all_but_standard_streams();
        process::limit(libc::RLIMIT_NOFILE as _, 32);
        process::set_alarm(30);
        let run = |workers| {
            let mut config = one_integer();
            config.set_workers(workers)?.set_max_tests(80)?.set_isolation(Some(FOREVER))?;
            vppart::check(&config, NAME, |_| true)
        };
        assert!(run(20).unwrap().passed());
        let refusal = run(40).unwrap_err().to_string();
        assert!(refusal.contains("Too many open files"), "{refusal}");
    });
    assert!(status.success(), "{status}");
}

#[test]
fn a_host_without_standard_streams_gets_a_true_verdict() {
    let status = forked(|| {
        process::close_standard_streams();
        let report = isolated(one_integer(), FOREVER, |test| {
            (0..3).for_each(|stream| process::write(stream, b"chatter"));
            is_small(test)
        });
        assert_eq!(report.input(), Some(&[Value::Int(4242)][..]));
    });
    assert!(status.success());
}

#[test]
fn ask_and_tell_refuses_isolation() {
    let mut config = one_integer();
    let result = Runner::new(config.set_isolation(Some(FOREVER)).unwrap(), NAME);
    assert_error(result, ErrorKind::InvalidArgument, "isolation needs `check`");
}

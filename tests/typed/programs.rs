use std::{mem, time::Duration};

use vppart::{ErrorKind, Strategy, forall, input::*};

use crate::{assert_says, auto, report, run_ignored, seeded, text_of};

#[test]
fn a_program_is_reported_one_call_a_line_and_keeps_its_preconditions() {
    let calls = program(
        "calls",
        [
            command(
                "push",
                (any::<u8>("x"), boolean("twice")),
                |stack: &mut Vec<u8>, (x, twice)| stack.extend(vec![x; 1 + usize::from(twice)]),
            ),
            command("pop", (), |stack: &mut Vec<u8>, ()| {
                assert!(stack.pop().unwrap() < 7 || stack.is_empty())
            })
            .when(|stack| !stack.is_empty()),
        ],
    );
    for seed in 1..=10 {
        let report = report(&seeded(seed), &calls, |calls| calls.run(&mut Vec::new(), |_| {}));
        assert_eq!(report.failures().len(), 1, "{report}");
        let shortest = [
            "  calls =\n    push(x = 7, twice = true)\n    pop()  <- the test failed here\n",
            "  calls =\n    push(x = 0, twice = false)\n    push(x = 7, twice = false)\n    pop()  <- ",
        ];
        assert!(shortest.iter().any(|program| report.text().contains(program)), "{report}");
    }
}

#[test]
#[ignore = "the next test runs it"]
fn fails_on_purpose() {
    forall(any::<Vec<u8>>("xs"), |xs| refuse_long(&xs));
}

#[inline(never)]
fn refuse_long(xs: &[u8]) {
    assert!(xs.len() < 3, "too long: {xs:?}");
}

#[test]
fn a_backtrace_is_that_of_the_shrunk_input() {
    let errors =
        text_of(run_ignored("programs::fails_on_purpose", &[("RUST_BACKTRACE", "1")]).stderr);
    assert_eq!(errors.matches("programs::refuse_long").count(), 1, "{errors}");
    assert_says(&errors, "too long: [0, 0, 0]\nstack backtrace:");
}

/// Each of its two commands needs so many calls before it.
fn counter(least: [u32; 2]) -> Input<Program<u32>> {
    let add = |name, least| command(name, (), |n: &mut u32, ()| *n += 1).when(move |n| *n >= least);
    program("calls", [add("open", least[0]), add("write", least[1])])
}

#[test]
fn a_command_that_never_ran_gets_a_notice_and_none_at_all_is_an_error() {
    let mut config = seeded(1);
    config.set_strategy(Strategy::Hunt).set_max_tests(50).unwrap();
    for isolation in [None, cfg!(unix).then_some(Duration::from_secs(60))] {
        config.set_isolation(isolation).unwrap();
        let check = |least| config.check("", counter(least), |calls| calls.run(&mut 0, |_| {}));
        assert_eq!(check([0, 1]).unwrap().notices().count(), 0);
        let idle = check([0, 10_000]).unwrap();
        assert!(
            idle.notices()
                .eq(["The command \"write\" never ran: its precondition was false at every call."])
        );
        let error = check([1, 1]).unwrap_err();
        assert_says(&error, "no command ever ran");
        assert_eq!(error.kind(), ErrorKind::TooManyRejections);
        assert_eq!(report(&config, &counter([0, 0]), drop).notices().count(), 2);
    }
}

#[test]
fn calls_are_counted_where_the_engine_does_not_lead_them() {
    let mut config = auto(1);
    config.set_max_tests(50).unwrap();
    // A map runs before the property does, so the engine cannot lead the program.
    let check = |least| {
        let count = counter(least).map(|calls| calls.run(&mut 0, |_| {}));
        config.check("", count, drop)
    };
    assert_eq!(check([0, 1]).unwrap().notices().count(), 0);
    assert_says(check([0, 10_000]).unwrap(), "\"write\" never ran: its precondition");
    assert_says(check([1, 1]).unwrap_err(), "no command ever ran");
    assert_eq!(report(&config, &counter([0, 0]), mem::forget).notices().count(), 2);
}

#[test]
fn a_failing_test_panics_once() {
    let output = run_ignored("programs::fails_on_purpose", &[]);
    let errors = text_of(output.stderr);
    assert!(!output.status.success());
    assert_eq!(errors.matches("thread '").count(), 1, "{errors}");
    assert_says(&errors, "Property \"typed::programs::fails_on_purpose\" failed");
    assert_says(&errors, "  xs = [0, 0, 0]\nCause: panicked at tests/typed/programs.rs:");
}

//! The memory of a search that is guided by features.

use vppart::{Axis, Config, Runner, Strategy};

use crate::heap;

fn runner(axes: usize) -> Runner {
    let mut config = Config::new();
    (0..axes).for_each(|_| _ = config.add_axis(Axis::real("", 0.0, 1.0).unwrap()).unwrap());
    config.set_strategy(Strategy::Auto).set_seed(1).set_max_tests(1 << 20).unwrap();
    Runner::new(&config, "features").unwrap()
}

/// What the runner asks of the heap to make so many tests, and to learn from those before them.
fn usage_of_asking(runner: &mut Runner, tests: usize, features: impl Fn(f64) -> f64) -> Vec<usize> {
    let mut run_one = || {
        let (case, usage) = heap::measure(|| runner.ask_case().unwrap());
        let mut case = case.unwrap();
        case.feature("output", features(case.values()[0].to_f64()));
        runner.tell_case(case, true).unwrap();
        usage.calls
    };
    (0..tests).map(|_| run_one()).collect()
}

#[test]
fn a_behaviour_that_is_not_kept_is_counted_and_searched_for_without_a_heap_call() {
    // A new case has to be allocated in any run.
    let least = *usage_of_asking(&mut runner(2), 4, |_| 0.0).iter().min().unwrap();
    let calls = usage_of_asking(&mut runner(2), 4000, |x| (x * 200.0).floor());
    let with_more = calls[3000..].iter().filter(|&&calls| calls > least).count();
    assert!(with_more < 100, "{with_more} of 1000");
}

#[test]
fn memory_stays_within_its_bound_when_every_test_is_new() {
    let mut runner = runner(1);
    let names: Vec<String> = (0..4096).map(|name| name.to_string()).collect();
    let ((), usage) = heap::measure(|| {
        for test in 0..1500 {
            let mut case = runner.ask_case().unwrap().unwrap();
            names.iter().for_each(|name| case.feature(name, f64::from(test).exp2()));
            runner.tell_case(case, true).unwrap();
        }
    });
    assert!((20 << 20..100 << 20).contains(&usage.bytes), "{}", usage.bytes);
}

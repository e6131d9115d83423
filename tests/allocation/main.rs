//! What the library asks of the heap, and what it does when the heap says no.

#[path = "../support/c.rs"]
mod c;
mod cases;
mod features;
mod heap;
mod running;
mod shortage;
#[path = "../support/mod.rs"]
mod support;

use proptest::prelude::*;
use support::{cases, config, draw, mixed_axes, unit_cube};
use vppart::{Axis, Config, ErrorKind, Generator, Picker, Strategy, Value};

fn heap_calls(generator: &mut Generator, tests: usize) -> usize {
    heap::measure(|| (0..tests).for_each(|_| _ = generator.next_values().unwrap())).1.calls
}

fn with_capacity(config: &mut Config, tests: usize) -> Generator {
    Generator::new(config.set_capacity(tests).unwrap()).unwrap()
}

#[test]
fn drawing_makes_no_heap_call_until_the_capacity_is_used_up() {
    const CAPACITY: usize = 3000;
    for strategy in Strategy::all() {
        let mut filtered = config(strategy, 1, mixed_axes());
        filtered.set_probes(true).set_filter(|test| test[0].to_f64() < 4.0);
        let cubes = [1, 2, 3, 5, 8].map(|dims| unit_cube(strategy, 1, dims));
        for mut config in cubes.into_iter().chain([filtered]) {
            let mut generator = with_capacity(&mut config, CAPACITY);
            assert_eq!(heap_calls(&mut generator, CAPACITY), 0, "{config:?}");
        }
    }
}

#[test]
fn covering_options_makes_no_heap_call() {
    let options = (0..12).map(|_| Axis::category("", 3)).chain([Axis::flags("", &["a", "b"])]);
    let mut config = config(Strategy::Hunt, 1, options.chain([Axis::any::<f64>("")]));
    config.set_filter(|test| test[0] != test[1]);
    assert_eq!(heap_calls(&mut with_capacity(&mut config, 1000), 1000), 0);
}

/// This counts all that is reserved, touched or not.
#[test]
fn a_hunt_of_any_length_reserves_a_bounded_amount() {
    for dims in [1, 8, 9, 100, 1024] {
        let mut config = unit_cube(Strategy::Hunt, 1, dims);
        let (_generator, usage) = heap::measure(|| with_capacity(&mut config, u32::MAX as usize));
        assert!(usage.bytes < 200 << 20, "d = {dims}: {} bytes", usage.bytes);
    }
}

#[test]
fn the_default_capacity_is_65536_tests_and_then_doubles() {
    for strategy in [Strategy::Spread, Strategy::Vpp] {
        let mut generator = Generator::new(&unit_cube(strategy, 1, 2)).unwrap();
        assert_eq!(heap_calls(&mut generator, 65_536), 0);
        assert_ne!(heap_calls(&mut generator, 1), 0);
        assert_eq!(heap_calls(&mut generator, 65_535), 0);
    }
}

#[test]
fn the_end_of_a_domain_or_of_a_fixed_capacity_makes_no_heap_call() {
    for (capacity, end) in [(500, ErrorKind::Full), (2000, ErrorKind::Exhausted)] {
        let mut config = config(Strategy::Spread, 1, [Axis::int("", 1, 1000)]);
        let mut generator = with_capacity(config.set_fixed_capacity(true), capacity);
        let (error, usage) =
            heap::measure(|| (0..=1000).find_map(|_| generator.next_values().err()));
        assert_eq!((error.unwrap().kind(), usage.calls), (end, 0));
    }
}

proptest! {
    #![proptest_config(cases(400))]

    /// The first observed test reserves the room for all the others.
    #[test]
    fn no_history_of_drawing_and_observing_outgrows_the_reserve(
        strategy in prop::sample::select(Vec::from_iter(Strategy::all())), seed: u64,
        dims in 1..=4usize, greatest in prop::sample::select(&[3, 40, 1 << 40]), probes: bool,
        leaf_capacity in 1..24usize, fanout in 2..26usize, sorted: bool,
        history in prop::collection::vec((0..150usize, 0..150usize), 1..6),
    ) {
        let mut config = config(Strategy::Random, !seed, (0..dims).map(|_| Axis::int("", 0, greatest)));
        let (drawn, observed): (Vec<_>, Vec<_>) = history.iter().copied().unzip();
        let mut suite = draw(&config, 1 + observed.iter().sum::<usize>());
        if sorted {
            suite.sort_by_key(|test| test[0].to_f64() as i64);
        }
        config.set_strategy(strategy).set_seed(seed).set_probes(probes);
        config.set_leaf_capacity(leaf_capacity)?.set_fanout(fanout.min(leaf_capacity + 1))?;
        let mut generator = with_capacity(&mut config, suite.len() + drawn.iter().sum::<usize>());
        let mut suite = suite.iter().map(Vec::<Value>::as_slice);
        generator.observe_values(suite.next().unwrap())?;
        let ((), usage) = heap::measure(|| {
            for &(drawn, observed) in &history {
                suite.by_ref().take(observed).for_each(|test| generator.observe_values(test).unwrap());
                for error in (0..drawn).filter_map(|_| generator.next_values().err()) {
                    assert_eq!(error.kind(), ErrorKind::Exhausted);
                }
            }
        });
        prop_assert_eq!(usage.calls, 0);
    }
}

#[test]
fn the_picker_makes_no_heap_call_until_its_capacity_is_used_up() {
    const CAPACITY: u64 = 4000;
    let distances: [fn(u64, u64) -> f64; 3] =
        [|a, b| a.abs_diff(b) as f64, |a, b| (a ^ b).count_ones().into(), |_, _| 1.0];
    for distance in distances {
        let mut picker = Picker::new(distance, CAPACITY as usize).unwrap();
        let ((), usage) = heap::measure(|| {
            for id in 0..CAPACITY / 2 {
                picker.observe(id).unwrap();
                picker.pick(&[id * id, id << 20, id * 7919]).unwrap();
            }
        });
        assert_eq!(usage.calls, 0);
        assert_ne!(heap::measure(|| picker.observe(0).unwrap()).1.calls, 0);
    }
}

/// This counts all that is reserved, touched or not.
#[test]
fn a_test_takes_no_more_bytes_than_promised() {
    const TESTS: usize = 20_000;
    for (strategy, per_axis, fixed) in [(Strategy::Vpp, 16, 64), (Strategy::Spread, 32, 96)] {
        for dims in (1..=10).chain([17, 32]) {
            let mut config = unit_cube(strategy, 1, dims);
            let (mut generator, usage) = heap::measure(|| with_capacity(&mut config, TESTS));
            assert_eq!(heap_calls(&mut generator, TESTS), 0);
            let (bytes, limit) = (usage.bytes as f64 / TESTS as f64, per_axis * dims + fixed);
            println!("{strategy}, d = {dims}: {bytes:.1} bytes a test, of {limit}");
            assert!(bytes <= limit as f64);
        }
    }
}

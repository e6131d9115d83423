//! Golden sequences: every strategy, in a scenario for each setting that shapes a sequence.

use vppart::{Axis, Config, Forget, Generator, Result, Strategy, Value};

use crate::{
    golden,
    support::{config, mixed_axes, unit_cube},
};

const SEED: u64 = 42;
const TESTS: usize = 2500;

type Scenario = fn(Strategy) -> Result<Generator>;

fn cube(strategy: Strategy, dims: usize) -> Result<Generator> {
    Generator::new(&unit_cube(strategy, SEED, dims))
}

fn mixed(strategy: Strategy, set: fn(&mut Config) -> Result<&mut Config>) -> Result<Generator> {
    Generator::new(set(&mut config(strategy, SEED, mixed_axes()))?)
}

const SCENARIOS: &[(&str, Scenario)] = &[
    ("line", |strategy| cube(strategy, 1)),
    ("square", |strategy| cube(strategy, 2)),
    ("seven-axes", |strategy| cube(strategy, 7)),
    ("twenty-axes", |strategy| cube(strategy, 20)),
    ("mixed", |strategy| mixed(strategy, |config| Ok(config))),
    ("raw", |strategy| mixed(strategy, |config| Ok(config.set_raw_distance(true)))),
    ("wrapped", |strategy| mixed(strategy, |config| Ok(config.set_wrap_around(true)))),
    ("probes-on", |strategy| mixed(strategy, |config| Ok(config.set_probes(true)))),
    ("probes-off", |strategy| mixed(strategy, |config| Ok(config.set_probes(false)))),
    ("shard", |strategy| mixed(strategy, |config| config.set_shard(1, 2))),
    ("tuned", |strategy| {
        mixed(strategy, |config| {
            config.set_candidates(4)?.set_fanout(5)?.set_leaf_capacity(17)?;
            config.set_forgetting(30, Forget::Random)
        })
    }),
    ("filtered", |strategy| {
        mixed(strategy, |config| Ok(config.set_filter(|test| test[0].to_f64() < test[2].to_f64())))
    }),
    ("extremes", |strategy| {
        let mut float = Axis::real("float", 0.0, 1.0)?;
        float.set_single_precision()?;
        let axes = [
            Axis::real("real", -f64::MAX, f64::MAX),
            Ok(float),
            Axis::log("log", 5e-324, f64::MAX),
            Axis::int("int", i64::MIN, i64::MAX),
            Axis::uint("uint", 0, u64::MAX),
            Axis::int("constant", 5, 5),
        ];
        Generator::new(&config(strategy, u64::MAX, axes))
    }),
    ("interests", |strategy| {
        let (mut x, mut n) = (Axis::real("x", 0.0, 1.0)?, Axis::int("n", 0, 9999)?);
        x.add_interest(Value::Real(f64::NAN))?.add_interest(Value::Real(0.25))?;
        n.add_interest(Value::Int(4242))?;
        Generator::new(&config(strategy, SEED, [Ok(x), Ok(n)]))
    }),
    ("finite", |strategy| {
        let axes = [Axis::int("a", -20, 20), Axis::uint("b", 0, 49)];
        Generator::new(&config(strategy, SEED, axes))
    }),
    ("whole-types", |strategy| {
        let mut closed = Axis::real("closed", -90.0, 90.0)?;
        closed.set_closed()?;
        let axes = [Axis::any::<f64>(""), Axis::any::<f32>(""), Axis::any::<i16>(""), Ok(closed)];
        Generator::new(&config(strategy, SEED, axes))
    }),
    ("options", |strategy| {
        let flags = Axis::flags("", &["a", "b", "c"]);
        let axes = [flags, Axis::category("", 7), Axis::int("", 1, 12), Axis::any::<u32>("")];
        Generator::new(config(strategy, SEED, axes).set_filter(|test| test[0] != test[1]))
    }),
    ("observed", |strategy| {
        // Many at once are loaded in bulk, and a few sorted ones afterwards force rebuilds.
        let mut generator = cube(strategy, 2)?;
        for step in 0..1500 {
            generator.observe(&[f64::from(step) / 1500.0, 0.25])?;
            if step > 600 && step % 100 == 0 {
                generator.next_values()?;
            }
        }
        Ok(generator)
    }),
];

fn bits(value: &Value) -> u64 {
    match *value {
        Value::Real(real) => real.to_bits(),
        Value::Int(int) => int as u64,
        Value::Uint(uint) => uint,
    }
}

/// How many tests come, up to `TESTS`, and the FNV-1a hash of their values' little-endian bytes.
fn fingerprint(mut generator: Generator) -> String {
    let (mut tests, mut bytes) = (0, Vec::new());
    while tests < TESTS
        && let Ok(test) = generator.next_values()
    {
        bytes.extend(test.iter().map(bits).flat_map(u64::to_le_bytes));
        tests += 1;
    }
    format!("{tests} {:016x}", golden::hash(bytes))
}

#[test]
fn every_strategy_gives_its_golden_sequences() {
    let mut lines = Vec::new();
    for strategy in Strategy::all().filter(|&strategy| strategy != Strategy::Auto) {
        for (name, scenario) in SCENARIOS {
            let outcome = scenario(strategy).map_or("refused".into(), fingerprint);
            lines.push(format!("{strategy} {name} {outcome}"));
        }
    }
    golden::assert_matches("sequences.txt", lines);
}

//! Generators that were saved in each version of the format.

use std::fs;

use vppart::{Config, Forget, Generator, Strategy, Value};

use crate::{
    sample,
    support::{config, mixed_axes, take},
};

/// What the samples were saved from, as far as loading needs to be told.
fn domain(filtered: bool) -> Config {
    let mut config = config(Strategy::default(), 0, mixed_axes());
    if filtered {
        config.set_filter(|test| test[0].to_f64() < test[2].to_f64());
    }
    config
}

/// The history of each sample: tests drawn, one observed, and more drawn.
fn with_history(config: &Config) -> Generator {
    let mut generator = Generator::new(config).unwrap();
    take(&mut generator, 70);
    let (int, uint, category) = (Value::Int(-7), Value::Uint(1 << 39), Value::Uint(4));
    generator.observe_values(&[Value::Real(0.5), Value::Real(2.0), int, uint, category]).unwrap();
    take(&mut generator, 30);
    generator
}

fn assert_goes_on(name: &str, filtered: bool, original: &Config) {
    let bytes = fs::read(sample(name)).unwrap();
    let mut loaded = Generator::load(&domain(filtered), &bytes).unwrap();
    assert_eq!(take(&mut loaded, 200), take(&mut with_history(original), 200));
}

#[test]
fn version_1_with_the_defaults_goes_on_where_it_stopped() {
    assert_goes_on("generator-v1-defaults.bin", false, domain(false).set_seed(42));
}

#[test]
fn version_1_with_every_setting_goes_on_where_it_stopped() -> vppart::Result<()> {
    for strategy in [Strategy::Vpp, Strategy::Forgetting] {
        let mut config = domain(true);
        config.set_strategy(strategy).set_seed(u64::MAX - 1).set_shard(2, 3)?;
        config.set_raw_distance(true).set_wrap_around(true).set_probes(true);
        config.set_candidates(7)?.set_fanout(4)?.set_leaf_capacity(12)?;
        config.set_forgetting(20, Forget::Random)?;
        assert_goes_on(&format!("generator-v1-{strategy}.bin"), true, &config);
    }
    Ok(())
}

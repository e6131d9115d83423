use std::{env, error::Error};

use vppart::{Axis, Config, Generator};

fn main() -> Result<(), Box<dyn Error>> {
    let count: usize = env::args().nth(1).ok_or("how many tests?")?.parse()?;
    let mut config = Config::new();
    config.add_axis(Axis::real("angle", 0.0, 360.0)?)?;
    config.add_axis(Axis::log("radius", 1e-3, 1e3)?)?;
    config.add_axis(Axis::int("turns", -10, 10)?)?;
    let mut generator = Generator::new(config.set_seed(42))?;
    for _ in 0..count {
        let test = generator.next_values()?;
        println!("{} {} {}", test[0], test[1], test[2]);
    }
    Ok(())
}

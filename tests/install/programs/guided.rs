use vppart::{Config, input::*};

fn main() -> vppart::Result<()> {
    let inputs = (text("verb", ..), any::<u16>("port"));
    let mut config = Config::new();
    config.set_repeatable(true).set_max_tests(20_000)?;
    let report =
        config.check("routes", inputs, |(verb, port)| verb != "PROPFIND" || port != 8443)?;
    println!("{report}");
    Ok(())
}

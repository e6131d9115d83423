use std::process::ExitCode;

use vppart::{
    Config,
    input::{integer, vec_of},
};

fn main() -> vppart::Result<ExitCode> {
    let inputs = (integer("n", 0..=100_000), vec_of("digits", integer("digit", 0..=9), ..));
    let report =
        Config::new().check("small", inputs, |(n, digits)| n < 4242 || digits.len() < 2)?;
    print!("{report}");
    Ok(u8::from(!report.passed()).into())
}

use std::process::ExitCode;

use vppart::{Config, input::*};

fn main() -> vppart::Result<ExitCode> {
    let row = tuple_of("row", (text("name", ..=100), integer("count", -1000..=1000)));
    let report = Config::new().check("round trip", vec_of("rows", row, 1..=100), |rows| {
        let lines: Vec<_> = rows.iter().map(|(name, count)| format!("{name},{count}")).collect();
        let hex: String = lines.join("\n").bytes().map(|byte| format!("{byte:02x}")).collect();
        println!("in hex: {hex}");
        false
    })?;
    Ok(u8::from(!report.passed()).into())
}

//! Tells the library whether it is being optimised, and with the feature `header` generates the C
//! header into `OUT_DIR`. `make header` copies that to `include/`.

use std::{env, error::Error};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if env::var("OPT_LEVEL")? == "0" {
        println!("cargo::rustc-cfg=unoptimised");
    }
    #[cfg(feature = "header")]
    generate_header()?;
    Ok(())
}

#[cfg(feature = "header")]
fn generate_header() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");

    let mut config = cbindgen::Config::from_file("cbindgen.toml")?;
    let mut version = String::new();
    for part in ["MAJOR", "MINOR", "PATCH"] {
        let number = env::var(format!("CARGO_PKG_VERSION_{part}"))?;
        version += &format!("\n#define VPPART_VERSION_{part} {number}");
    }
    config.after_includes = config.after_includes.map(|macros| format!("{version}\n\n{macros}"));

    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()?
        .write_to_file(std::path::Path::new(&env::var("OUT_DIR")?).join("vppart.h"));
    Ok(())
}

//! Compiles the C++ programs under test and their harness, as `harness.h` describes.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
};

const FOLDERS: [&str; 3] = ["harness", "subjects", "faults"];

fn main() -> io::Result<()> {
    let mut build = cc::Build::new();
    build
        .cpp(true)
        .std("c++17")
        .includes(["../../cpp_tests", "../../include"])
        .flag("-ffp-contract=off")
        .debug(false)
        // Nothing refers to a program, which registers itself.
        .link_lib_modifier("+whole-archive");
    if env::var("PROFILE").is_ok_and(|profile| profile == "debug") {
        // The study's own tests run few trials, so compiling is what takes their time.
        build.opt_level(0);
    }
    let has_gsl = has_header(&build, "gsl/gsl_cdf.h")?;

    // `make test` has compiled them already, and names the objects from the top of the project.
    println!("cargo::rerun-if-env-changed=STUDY_OBJECTS");
    let objects = env::var("STUDY_OBJECTS").unwrap_or_default();
    for object in objects.split_whitespace().map(|object| Path::new("../..").join(object)) {
        println!("cargo::rerun-if-changed={}", object.display());
        build.object(object);
    }
    for folder in FOLDERS.into_iter().filter(|_| objects.is_empty()) {
        let folder = format!("../../cpp_tests/{folder}");
        println!("cargo::rerun-if-changed={folder}");
        let mut files: Vec<PathBuf> =
            fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        files.retain(|file| file.extension().is_some_and(|extension| extension == "cpp"));
        files.sort();
        build.files(files);
    }
    println!("cargo::rerun-if-changed=../../include/vppart.h");
    build.compile("programs");

    if has_gsl {
        println!("cargo::rustc-link-lib=gsl");
        println!("cargo::rustc-link-lib=gslcblas");
    }
    Ok(())
}

fn has_header(build: &cc::Build, header: &str) -> io::Result<bool> {
    let probe = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it")).join("probe.cpp");
    fs::write(&probe, format!("#include <{header}>\n"))?;
    Ok(build.clone().cargo_warnings(false).file(probe).try_expand().is_ok())
}

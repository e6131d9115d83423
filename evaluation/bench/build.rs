//! Compiles the C++ peers, optimised as far as they go.

fn main() {
    println!("cargo::rerun-if-changed=peers");
    cc::Build::new()
        .cpp(true)
        .std("c++17")
        .define("NDEBUG", None)
        .flags(["-march=native", "-ffast-math"])
        .warnings_into_errors(true)
        .files(["peers/textbook.cpp", "peers/nanoflann.cpp"])
        .compile("peers");
}

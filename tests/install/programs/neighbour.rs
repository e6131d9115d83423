//! Another Rust library in the same program, which allocates and unwinds.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_survives_a_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(vec![0_u8; 64]))).is_err()
}

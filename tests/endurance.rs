//! Ten million tests under a cap on memory. `make endurance` runs it.

#![cfg(target_os = "linux")]

mod support;

use std::time::Duration;

use support::unit_cube;
use vppart::{ErrorKind, Generator, Strategy};

const SIZES: [u32; 4] = [10_000, 100_000, 1_000_000, 10_000_000];
/// Of address space, so that it counts what is reserved and not yet touched.
const CAP_BYTES: libc::rlim_t = 4 << 30;

fn cap_memory() {
    let limit = libc::rlimit { rlim_cur: CAP_BYTES, rlim_max: CAP_BYTES };
    // SAFETY: the pointer is to a live value.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) }, 0);
}

fn cpu_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live value.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) }, 0);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The mean microseconds a test, up to each size. The room grows from its default.
fn costs(strategy: Strategy, dims: usize) -> [f64; SIZES.len()] {
    let (start, mut drawn) = (cpu_time(), 0);
    let mut generator = Generator::new(&unit_cube(strategy, 1, dims)).unwrap();
    SIZES.map(|size| {
        for _ in drawn..size {
            let test = generator.next_values().unwrap();
            assert!(test.iter().all(|value| (0.0..1.0).contains(&value.to_f64())));
        }
        drawn = size;
        (cpu_time() - start).as_secs_f64() * 1e6 / f64::from(size)
    })
}

#[test]
#[ignore = "takes minutes, and a release build"]
fn ten_million_tests_fit_under_the_cap() {
    cap_memory();
    println!("µs a test up to each of {SIZES:?} tests, and the slowdown at each step");
    for strategy in [Strategy::Vpp, Strategy::Spread] {
        let mut too_large = unit_cube(strategy, 1, 2);
        let refusal = Generator::new(too_large.set_capacity(200_000_000).unwrap()).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::OutOfMemory);

        for dims in [2, 10] {
            let costs = costs(strategy, dims);
            let slowdowns = Vec::from_iter(costs.windows(2).map(|pair| pair[1] / pair[0]));
            println!("{strategy:>6}, d = {dims:>2}: {costs:.2?} {slowdowns:.2?}");
        }
    }
}

//! `rand`'s traits over the draws of a test, so that a generator written for them shrinks.

use std::convert::Infallible;

use rand_xoshiro::rand_core::TryRng;

use super::{Draw, running::draw_late};

/// The random bits of the property that is running. See [`rng`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestRng;

/// Within a typed property: a generator for `rand` 0.10, or with the features `rand-09` and `rand-08`
/// for those releases. Its bits are part of the test's input. Within a
/// [`composite`](super::composite), the [`Draw`] is such a generator itself.
pub fn rng() -> TestRng {
    TestRng
}

impl TestRng {
    fn bits(&mut self) -> u64 {
        draw_late("rng", |case| {
            case.drawer.begin_late();
            Some(case.drawer.bits()).filter(|_| case.drawer.is_valid())
        })
    }
}

impl Draw<'_> {
    fn bits(&mut self) -> u64 {
        self.0.bits()
    }
}

/// The high bits shrink first, and are those that `rand` makes a number in a range of.
fn narrow(bits: u64) -> u32 {
    (bits >> 32) as u32
}

fn fill(bytes: &mut [u8], mut bits: impl FnMut() -> u64) {
    bytes
        .chunks_mut(8)
        .for_each(|chunk| chunk.copy_from_slice(&bits().to_le_bytes()[..chunk.len()]));
}

macro_rules! older_trait {
    ($feature:literal, $core:ident, $source:ty, $($more:item)*) => {
        #[cfg(feature = $feature)]
        impl $core::RngCore for $source {
            fn next_u32(&mut self) -> u32 {
                narrow(self.bits())
            }

            fn next_u64(&mut self) -> u64 {
                self.bits()
            }

            fn fill_bytes(&mut self, bytes: &mut [u8]) {
                fill(bytes, || self.bits());
            }

            $($more)*
        }
    };
}

macro_rules! generators {
    ($($source:ty),+) => {$(
        impl TryRng for $source {
            type Error = Infallible;

            fn try_next_u32(&mut self) -> Result<u32, Infallible> {
                Ok(narrow(self.bits()))
            }

            fn try_next_u64(&mut self) -> Result<u64, Infallible> {
                Ok(self.bits())
            }

            fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
                fill(bytes, || self.bits());
                Ok(())
            }
        }

        older_trait!("rand-09", rand_core_09, $source,);
        older_trait!("rand-08", rand_core_06, $source,
            fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), rand_core_06::Error> {
                fill(bytes, || self.bits());
                Ok(())
            }
        );
    )+};
}

generators!(TestRng, Draw<'_>);

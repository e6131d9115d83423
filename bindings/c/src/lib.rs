//! `libvppart.a` and `libvppart.so`. Their functions are those of the engine's `src/ffi`.

use engine as _;

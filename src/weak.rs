//! Functions of the host's sanitizers and coverage tools, which it may or may not have linked.
//!
//! A weak reference finds them where `dlsym` would not, such as those that an executable hides.

/// `Some` of the function with that name and type, if the program has it.
macro_rules! weak {
    ($name:literal as $type:ty) => {{
        #[allow(unused_mut, unused_assignments)]
        let mut address = 0_usize;
        // SAFETY: it only loads the function's address, which is NULL if there is none.
        #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
        unsafe {
            std::arch::asm!(
                concat!(".weak ", $name),
                concat!("mov {}, qword ptr [rip + ", $name, "@GOTPCREL]"),
                out(reg) address,
                options(nostack, readonly, preserves_flags),
            );
        }
        // SAFETY: as above.
        #[cfg(all(target_os = "linux", target_arch = "aarch64"))]
        unsafe {
            std::arch::asm!(
                concat!(".weak ", $name),
                concat!("adrp {0}, :got:", $name),
                concat!("ldr {0}, [{0}, :got_lo12:", $name, "]"),
                out(reg) address,
                options(nostack, readonly, preserves_flags),
            );
        }
        // SAFETY: the caller names the type that the function has.
        unsafe { std::mem::transmute::<usize, Option<$type>>(address) }
    }};
}

pub(crate) use weak;

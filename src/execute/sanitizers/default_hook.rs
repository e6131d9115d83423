//! The empty `__ubsan_on_report` of UndefinedBehaviorSanitizer's runtime.
//!
//! Clang links that runtime first, so its weak hook wins over any other weak one, and a strong one
//! here would clash with a program's own. The runtime offers no other way to learn of a report. So
//! while this library is loaded, the empty hook's `ret` is a jump to it.

use std::{
    ptr,
    sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed},
};

use crate::{report::console, weak::weak};

/// Where the jump is, or NULL.
static JUMP: AtomicPtr<u8> = AtomicPtr::new(ptr::null_mut());
static IS_UNHEARD: AtomicBool = AtomicBool::new(false);

/// It does nothing without the sanitizer, with a hook that is not empty, or if the program has
/// defined `VPPART_NO_UBSAN_HOOK`. No other thread may be doing the same.
pub(super) fn redirect(to: extern "C" fn()) {
    let has_sanitizer = weak!("__ubsan_get_current_report_data" as unsafe extern "C" fn());
    let is_unwanted = weak!("vppart_no_ubsan_hook" as unsafe extern "C" fn()).is_some();
    let hook = has_sanitizer.and(weak!("__ubsan_on_report" as unsafe extern "C" fn()));
    let Some(hook) = hook.filter(|_| !is_unwanted) else { return };
    // SAFETY: the hook is code, which stays mapped.
    unsafe {
        match code::lone_return(hook as *mut u8) {
            Some(ret) if code::write_jump(ret, to) => JUMP.store(ret, Relaxed),
            Some(_) => IS_UNHEARD.store(true, Relaxed),
            None => {}
        }
    }
}

pub(super) extern "C" fn restore() {
    let ret = JUMP.swap(ptr::null_mut(), Relaxed);
    if !ret.is_null() {
        // SAFETY: `write_jump` has written there.
        unsafe { code::write_return(ret) };
    }
}

/// Says so once, if the hook could not be redirected.
pub(super) fn warn_if_unheard() {
    if IS_UNHEARD.swap(false, Relaxed) {
        console::write(
            "vppart: reports of UndefinedBehaviorSanitizer will fail no test, unless you define \
             `void __ubsan_on_report(void) { vppart_on_ubsan_report(); }`.\n",
        );
    }
}

#[cfg(target_arch = "x86_64")]
mod code {
    const ENDBR64: [u8; 4] = [0xF3, 0x0F, 0x1E, 0xFA];
    const RET: u8 = 0xC3;
    /// `movabs rax, ...`, whose operand is followed by `jmp rax`.
    const LOAD: [u8; 2] = [0x48, 0xB8];
    const GO: [u8; 2] = [0xFF, 0xE0];
    /// The bytes of the `nop`s and traps that lie between functions.
    const PADDING: [u8; 11] = [0x00, 0x0F, 0x1F, 0x2E, 0x40, 0x44, 0x66, 0x80, 0x84, 0x90, 0xCC];
    /// Functions start at multiples of this.
    const ALIGNMENT: usize = 16;
    const PAGE_BYTES: usize = 4096;

    /// The `ret` of a function that does nothing else.
    pub unsafe fn lone_return(function: *mut u8) -> Option<*mut u8> {
        // SAFETY: each byte that is read belongs to an instruction of the function.
        unsafe {
            let is_marked = (0..).zip(ENDBR64).all(|(at, byte)| *function.add(at) == byte);
            let first = function.add(if is_marked { ENDBR64.len() } else { 0 });
            (*first == RET).then_some(first)
        }
    }

    /// False if no padding follows `ret`, or the system forbids it.
    pub unsafe fn write_jump(ret: *mut u8, to: extern "C" fn()) -> bool {
        let mut jump = [0; 12];
        jump[..2].copy_from_slice(&LOAD);
        jump[2..10].copy_from_slice(&(to as usize).to_ne_bytes());
        jump[10..].copy_from_slice(&GO);
        // SAFETY: the bytes are within the aligned block of `ret`, and only that one is ever run.
        unsafe {
            let is_padding = |at| PADDING.contains(&*ret.add(at));
            let is_earlier_jump = || (1..jump.len()).all(|at| *ret.add(at) == jump[at]);
            ret.addr() % ALIGNMENT + jump.len() <= ALIGNMENT
                && ((1..jump.len()).all(is_padding) || is_earlier_jump())
                && write(ret, &jump)
        }
    }

    /// The rest of the jump stays, since another thread may be in the midst of it.
    pub unsafe fn write_return(ret: *mut u8) {
        // SAFETY: the caller's contract.
        unsafe { write(ret, &[RET]) };
    }

    /// The first byte is written last, so that the code is whole at every moment.
    unsafe fn write(code: *mut u8, bytes: &[u8]) -> bool {
        let (page, usual) =
            (code.map_addr(|at| at & !(PAGE_BYTES - 1)).cast(), libc::PROT_READ | libc::PROT_EXEC);
        // SAFETY: the bytes are within one page of code, which can be run throughout.
        unsafe {
            if libc::mprotect(page, PAGE_BYTES, usual | libc::PROT_WRITE) != 0 {
                return false;
            }
            bytes.iter().enumerate().rev().for_each(|(at, &b)| code.add(at).write_volatile(b));
            libc::mprotect(page, PAGE_BYTES, usual);
        }
        true
    }
}

/// On AArch64, the only other place where `weak!` finds anything, the hook is only recognised.
#[cfg(not(target_arch = "x86_64"))]
mod code {
    const BTI: u32 = 0xD503_245F;
    const RET: u32 = 0xD65F_03C0;

    pub unsafe fn lone_return(function: *mut u8) -> Option<*mut u8> {
        let first = function.cast::<u32>();
        // SAFETY: each word that is read is an instruction of the function.
        unsafe {
            let first = first.add((*first == BTI).into());
            (*first == RET).then_some(first.cast())
        }
    }

    pub unsafe fn write_jump(_: *mut u8, _: extern "C" fn()) -> bool {
        false
    }

    pub unsafe fn write_return(_: *mut u8) {}
}

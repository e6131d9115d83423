//! Names for addresses in the program and its libraries that do not depend on where those were
//! loaded, so that a seed gives the same tests in each run.

use std::ops::Range;

use crate::{Result, random::absorb};

/// The parts of the loaded files that cannot be written: code and constants.
#[derive(Default)]
pub(super) struct Segments(Vec<Segment>);

struct Segment {
    addresses: Range<usize>,
    /// A hash of the file's name and of the segment's place in it.
    key: u64,
}

impl Segments {
    /// `None` for an address on the stack or the heap, or in a library loaded since the last look.
    pub fn site_at(&self, address: usize) -> Option<u32> {
        let place = self.0.partition_point(|segment| segment.addresses.end <= address);
        let Segment { addresses, key } = self.0.get(place)?;
        // Zero is what a site has before it is named.
        Some((absorb(*key, address.checked_sub(addresses.start)? as u64) as u32).max(1))
    }

    /// The same for an address that is known to be in code.
    pub fn site_in_code(&mut self, address: usize) -> Result<u32> {
        if self.site_at(address).is_none() && address != 0 {
            self.look()?;
        }
        Ok(self.site_at(address).unwrap_or(1))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[cfg(not(target_os = "linux"))]
    pub fn look(&mut self) -> Result<()> {
        Ok(())
    }

    #[cfg(target_os = "linux")]
    pub fn look(&mut self) -> Result<()> {
        use std::ffi::{CStr, c_int, c_void};

        use crate::{memory, sort};

        unsafe extern "C" fn add_file(
            info: *mut libc::dl_phdr_info,
            _: usize,
            segments: *mut c_void,
        ) -> c_int {
            // SAFETY: the loader describes one file, and `segments` is the caller's.
            let (info, segments, headers, path) = unsafe {
                let info = &*info;
                let headers = std::slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into());
                let path = info.dlpi_name.as_ref().map(|name| CStr::from_ptr(name).to_bytes());
                (info, &mut *segments.cast::<Vec<Segment>>(), headers, path.unwrap_or_default())
            };
            let name = path.iter().rev().take_while(|&&byte| byte != b'/');
            let file = name.map(|&byte| byte.into()).fold(0, absorb);
            for (place, header) in headers.iter().enumerate() {
                let start = (info.dlpi_addr + header.p_vaddr) as usize;
                let addresses = start..start + header.p_memsz as usize;
                let segment = Segment { addresses, key: absorb(file, place as u64) };
                let is_constant =
                    header.p_type == libc::PT_LOAD && header.p_flags & libc::PF_W == 0;
                if is_constant && memory::push(segments, segment).is_err() {
                    return 1;
                }
            }
            0
        }

        self.0.clear();
        // SAFETY: the callback takes the pointer for what it is.
        let failed = unsafe { libc::dl_iterate_phdr(Some(add_file), (&raw mut self.0).cast()) };
        sort::by_key(&mut self.0, |segment| segment.addresses.start);
        if failed == 0 { Ok(()) } else { Err(crate::Error::OUT_OF_MEMORY) }
    }
}

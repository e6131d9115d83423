//! What the library itself writes to standard error.

use std::io::{self, Write};

/// Writes in one piece, so that the lines of several threads do not mix. It avoids the standard
/// library's lock, which a fork may have left held, and which race detectors do not know.
pub(crate) fn write(text: &str) {
    #[cfg(unix)]
    let stream =
        std::os::fd::AsFd::as_fd(&io::stderr()).try_clone_to_owned().map(std::fs::File::from);
    #[cfg(not(unix))]
    let stream = io::Result::Ok(io::stderr());
    let _ = stream.and_then(|mut stream| stream.write_all(text.as_bytes()));
}

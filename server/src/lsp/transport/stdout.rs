//! Standard output, without the standard library's line buffer, which would search each reply for
//! a line break.

#[cfg(not(unix))]
pub(super) use portable::*;
#[cfg(unix)]
pub(super) use unix::*;

#[cfg(unix)]
mod unix {
    use std::io;

    use rustix::{
        event::{PollFd, PollFlags, Timespec, poll},
        io::{Errno, write},
    };

    /// How many bytes a pipe or socket that reports room takes without blocking.
    const ATOMIC_WRITE: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

    pub(crate) fn write_all(mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match write(io::stdout(), bytes) {
                Ok(count) => bytes = &bytes[count..],
                // The output may be the same socket as the input, which is non-blocking.
                Err(Errno::AGAIN | Errno::INTR) => _ = has_room(None),
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    /// Writes as much as the reader has room for, and returns how much that was.
    pub(crate) fn write_without_waiting(bytes: &[u8]) -> usize {
        let mut written = 0;
        while written < bytes.len()
            && has_room(Some(&Timespec::default()))
            && let Ok(count @ 1..) =
                write(io::stdout(), &bytes[written..bytes.len().min(written + ATOMIC_WRITE)])
        {
            written += count;
        }
        written
    }

    fn has_room(timeout: Option<&Timespec>) -> bool {
        let output = io::stdout();
        let mut polled = [PollFd::new(&output, PollFlags::OUT)];
        poll(&mut polled, timeout).is_ok() && polled[0].revents() == PollFlags::OUT
    }
}

#[cfg(not(unix))]
mod portable {
    use std::io::{self, Write};

    pub(crate) fn write_all(bytes: &[u8]) -> io::Result<()> {
        let mut output = io::stdout().lock();
        output.write_all(bytes)?;
        output.flush()
    }

    pub(crate) fn write_without_waiting(_: &[u8]) -> usize {
        0
    }
}

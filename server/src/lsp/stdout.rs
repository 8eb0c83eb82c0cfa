//! Standard output, below the library's buffer.

use std::io::{self, Write};

/// Without the line buffer, which would search each reply for a line break.
pub(super) fn unbuffered() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(output) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(output));
    }
    Box::new(io::stdout())
}

/// Writes as much as the reader has room for, and tells how much that was.
#[cfg(unix)]
pub(super) fn write_without_waiting(bytes: &[u8]) -> usize {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    /// What a pipe or socket that reports room is sure to take.
    const SURE: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

    let (output, mut written) = (io::stdout(), 0);
    let has_room = || {
        let mut polled = [PollFd::new(&output, PollFlags::OUT)];
        poll(&mut polled, Some(&Timespec::default())).is_ok()
            && polled[0].revents() == PollFlags::OUT
    };
    while written < bytes.len()
        && has_room()
        && let Ok(count @ 1..) =
            rustix::io::write(&output, &bytes[written..bytes.len().min(written + SURE)])
    {
        written += count;
    }
    written
}

#[cfg(not(unix))]
pub(super) fn write_without_waiting(_: &[u8]) -> usize {
    0
}

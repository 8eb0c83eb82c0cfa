//! Reads frames from standard input. A bad frame never ends the stream.

use std::io;

use ropey::Rope;
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, BufReader};

use super::large_text::{self, Splitter};

pub(in crate::lsp) const MAX_MESSAGE_BYTES: u64 = 1 << 30;
const MAX_HEADER_BYTES: u64 = 4 << 10;
/// How much is kept of a message that is too large, to tell which document it was about.
const KEPT_PREFIX_BYTES: u64 = 4 << 10;

type Reader = Box<dyn AsyncRead + Unpin>;

pub(in crate::lsp) struct Input(BufReader<Reader>);

#[derive(Debug)]
pub(in crate::lsp) enum Frame {
    /// With the [large text](large_text) that was taken out of it.
    Message(Vec<u8>, Option<Rope>),
    TooLarge {
        prefix: Vec<u8>,
    },
    WithoutLength,
}

impl Input {
    pub(in crate::lsp) fn standard() -> Input {
        let reader = non_blocking().unwrap_or_else(|_| Box::new(tokio::io::stdin()));
        Input(BufReader::with_capacity(64 << 10, reader))
    }

    /// An error means that the input has ended.
    pub(in crate::lsp) async fn next_frame(&mut self) -> io::Result<Frame> {
        let Some(length) = self.content_length().await? else { return Ok(Frame::WithoutLength) };
        if (large_text::MIN_BYTES..=MAX_MESSAGE_BYTES).contains(&length) {
            return self.large_frame(length as usize).await;
        }
        let kept = if length > MAX_MESSAGE_BYTES { KEPT_PREFIX_BYTES } else { length };
        let mut body = Vec::with_capacity(kept as usize);
        let mut read = (&mut self.0).take(kept).read_to_end(&mut body).await? as u64;
        if kept < length {
            let mut rest = (&mut self.0).take(length - kept);
            read += tokio::io::copy_buf(&mut rest, &mut tokio::io::sink()).await?;
        }
        if read < length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(if kept < length {
            Frame::TooLarge { prefix: body }
        } else {
            Frame::Message(body, None)
        })
    }

    async fn large_frame(&mut self, mut length: usize) -> io::Result<Frame> {
        let mut splitter = Splitter::default();
        while length > 0 {
            let arrived = self.0.fill_buf().await?;
            let count = arrived.len().min(length);
            if count == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            splitter.push(&arrived[..count]);
            self.0.consume(count);
            length -= count;
        }
        let (body, text) = splitter.finish();
        Ok(Frame::Message(body, text))
    }

    /// Reads the headers of the next frame.
    async fn content_length(&mut self) -> io::Result<Option<u64>> {
        let (mut length, mut has_headers) = (None, false);
        loop {
            let mut line = Vec::new();
            if (&mut self.0).take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).await? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
            if line.trim().is_empty() && has_headers {
                return Ok(length);
            }
            has_headers |= !line.trim().is_empty();
            // After a frame with a wrong length, the next header follows the rest of its body.
            if let Some((_, value)) = line.rsplit_once("content-length:") {
                length = value.trim().parse().ok();
            }
        }
    }
}

/// Standard input, if it is a pipe or a socket. `tokio::io::stdin` reads on another thread, and
/// waking that thread takes longer than answering a keystroke.
#[cfg(unix)]
fn non_blocking() -> io::Result<Reader> {
    use std::os::{fd::AsFd, unix::fs::FileTypeExt};

    let file = std::fs::File::from(io::stdin().as_fd().try_clone_to_owned()?);
    if !file.metadata()?.file_type().is_socket() {
        return Ok(Box::new(tokio::net::unix::pipe::Receiver::from_file(file)?));
    }
    let socket = std::os::unix::net::UnixStream::from(std::os::fd::OwnedFd::from(file));
    socket.set_nonblocking(true)?;
    Ok(Box::new(tokio::net::UnixStream::from_std(socket)?))
}

#[cfg(not(unix))]
fn non_blocking() -> io::Result<Reader> {
    Err(io::ErrorKind::Unsupported.into())
}

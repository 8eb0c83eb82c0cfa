//! Reads a file in order to change it, and replaces it in one step.

use std::{
    borrow::Cow,
    fs::{self, File, Metadata},
    io::{self, Read, Write},
    path::Path,
};

use base::text::{LineColumn, Source, Unit};

use crate::encoding::{Decoder, Encoding, Legacy};

/// A text, and how it was stored.
#[derive(Debug)]
pub struct TextFile {
    /// A byte order mark is its first character.
    pub text: String,
    encoding: Encoding,
}

/// Bytes that would not survive being decoded and encoded again.
#[derive(Debug, thiserror::Error)]
#[error("these bytes are not {encoding}")]
pub struct DecodeError {
    pub place: LineColumn,
    encoding: Encoding,
}

impl TextFile {
    pub fn decode(bytes: Vec<u8>) -> Result<TextFile, DecodeError> {
        let (encoding, mark) = Encoding::detect(&bytes);
        let utf8 = if encoding.is_utf8() {
            bytes
        } else {
            let mut utf8 = if mark > 0 { "\u{feff}".into() } else { Vec::new() };
            Decoder::new(&bytes[..], Legacy::Keep)
                .and_then(|mut decoder| decoder.read_to_end(&mut utf8))
                .expect("reading from memory cannot fail");
            utf8
        };
        String::from_utf8(utf8).map(|text| TextFile { text, encoding }).map_err(|error| {
            let offset = error.utf8_error().valid_up_to();
            DecodeError {
                place: Source::flat(error.into_bytes()).position(offset, Unit::Char),
                encoding,
            }
        })
    }

    /// `text` in the encoding of this file.
    pub fn encode<'a>(&self, text: &'a str) -> Cow<'a, [u8]> {
        self.encoding.encode(text)
    }

    /// Makes `text` the content of the file at `path`, from which this one was read.
    ///
    /// The text goes to a new file beside the old one, which takes the old one's place only once
    /// all of it is on the disk. After an error or a kill, the old file is therefore whole.
    pub fn replace(&self, path: &Path, text: &str) -> io::Result<()> {
        let target = fs::canonicalize(path)?;
        // Replacing a file needs only its folder's permission. The file's own must count too.
        let metadata = File::options().write(true).open(&target)?.metadata()?;
        // Root, who runs most CI jobs, may open any file.
        if metadata.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = target.parent().unwrap_or(&target);
        let mut new = tempfile::Builder::new().prefix(".semi-ls-").tempfile_in(folder)?;
        let bytes = self.encode(text);
        new.as_file_mut().write_all(&bytes)?;
        inherit(new.as_file(), &metadata)?;
        new.as_file().sync_all()?;
        // Two links may lead to one file, so the new text may be there already.
        let current = fs::read(&target)?;
        if current != *self.encode(&self.text) && current != *bytes {
            return Err(io::Error::other("another program has changed the file meanwhile"));
        }
        new.persist(&target).map(drop).map_err(|failure| failure.error)
    }
}

/// Gives `new` the owner and permissions of the file that it is to replace.
fn inherit(new: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};

        if old.nlink() > 1 {
            return Err(io::Error::other("it has hard links, which replacing it would break"));
        }
        // Only root may give a file away, but a member of its group may keep the group.
        let _ = fchown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new, None, Some(old.gid())));
    }
    new.set_permissions(old.permissions())
}

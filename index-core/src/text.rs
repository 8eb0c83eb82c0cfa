//! How the index reads text.

use std::{borrow::Cow, ops::Range};

/// Text that can be read in contiguous pieces, such as a byte slice or a rope.
pub trait Text: Sync {
    /// The length in bytes.
    fn len(&self) -> usize;

    /// The bytes from `offset` to the end of the piece that holds it. `offset` is less than the
    /// length, and the result must not be empty.
    fn piece(&self, offset: usize) -> &[u8];

    /// Whether the length is zero.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The part of `range` that is within the text, copied only if it spans pieces.
    fn read(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        let wanted = range.end.min(self.len()).saturating_sub(range.start);
        if wanted == 0 {
            return Cow::Borrowed(&[]);
        }
        if let Some(bytes) = self.piece(range.start).get(..wanted) {
            return Cow::Borrowed(bytes);
        }
        let mut bytes = Vec::with_capacity(wanted);
        while bytes.len() < wanted {
            let piece = self.piece(range.start + bytes.len());
            bytes.extend_from_slice(&piece[..piece.len().min(wanted - bytes.len())]);
        }
        Cow::Owned(bytes)
    }
}

macro_rules! contiguous_text {
    ($($type:ty),*) => {$(
        impl Text for $type {
            fn len(&self) -> usize {
                AsRef::<[u8]>::as_ref(self).len()
            }

            fn piece(&self, offset: usize) -> &[u8] {
                &AsRef::<[u8]>::as_ref(self)[offset..]
            }
        }
    )*};
}

contiguous_text!([u8], str, Vec<u8>, String);

impl<T: Text + ?Sized> Text for &T {
    fn len(&self) -> usize {
        T::len(self)
    }

    fn piece(&self, offset: usize) -> &[u8] {
        T::piece(self, offset)
    }
}

/// The byte at `offset`. The end of the text reads as a line break.
#[inline]
pub(crate) fn byte_at(text: &dyn Text, offset: usize) -> u8 {
    if offset < text.len() { text.piece(offset)[0] } else { b'\n' }
}

/// The first offset in `range` whose byte fails `test`, or the range's end.
pub(crate) fn skip(
    text: &dyn Text,
    range: Range<usize>,
    mut test: impl FnMut(u8) -> bool,
) -> usize {
    let (mut at, end) = (range.start, range.end.min(text.len()));
    while at < end {
        let piece = text.piece(at);
        match piece.iter().take(end - at).position(|&byte| !test(byte)) {
            Some(found) => return at + found,
            None => at += piece.len(),
        }
    }
    end.max(range.start)
}

/// Moves the end of `range` back over the bytes that pass `test`.
pub(crate) fn skip_back(text: &dyn Text, range: Range<usize>, test: impl Fn(u8) -> bool) -> usize {
    const STEP: usize = 128;
    let mut end = range.end.min(text.len());
    while end > range.start {
        let start = end.saturating_sub(STEP).max(range.start);
        match text.read(start..end).iter().rposition(|&byte| !test(byte)) {
            Some(found) => return start + found + 1,
            None => end = start,
        }
    }
    end
}

//! The edits that turn a text into its formatted form.
//!
//! Both texts have the same leaves, so no search for common lines is needed. Between two leaves
//! they differ in little but white space, and one pass over both finds that.

use crate::{
    Edit,
    text::{self, is_space},
    tree::{Node, NodeKind, Tree},
};

/// `old` and `new` have passed the safety check.
pub(crate) fn between(old: &Tree<'_>, new: &Tree<'_>) -> Vec<Edit> {
    let mut aligner = Aligner { old: old.text, new: new.text, at: (0, 0), edits: Vec::new() };
    let has_text = |node: &Node| node.descendant_count() == 0 && node.kind != NodeKind::Empty;
    for (old, new) in old.nodes.iter().zip(&new.nodes).filter(|(old, _)| has_text(old)) {
        aligner.advance_to(old.start(), new.start());
        aligner.advance_to(old.end(), new.end());
    }
    aligner.advance_to(old.text.len(), new.text.len());
    aligner.edits
}

struct Aligner<'a> {
    old: &'a str,
    new: &'a str,
    /// The offsets in both texts up to which the edits are known.
    at: (usize, usize),
    edits: Vec<Edit>,
}

impl Aligner<'_> {
    fn advance_to(&mut self, old_end: usize, new_end: usize) {
        loop {
            let (old, new) = (&self.old[self.at.0..old_end], &self.new[self.at.1..new_end]);
            if old == new {
                self.at = (old_end, new_end);
                return;
            }
            let same = common_prefix(old, new);
            self.at = (self.at.0 + same, self.at.1 + same);
            let (old, new) = (&old[same..], &new[same..]);
            let spaces = |text: &str| text.bytes().take_while(|&byte| is_space(byte)).count();
            let (removed, added) = match (old.bytes().next(), new.bytes().next()) {
                (Some(b'"' | b'\''), Some(b'"' | b'\'')) => (1, 1),
                (Some(b','), _) => (1, 0),
                (_, Some(b',')) => (0, 1),
                _ if spaces(old) + spaces(new) > 0 => (spaces(old), spaces(new)),
                _ => (old.len(), new.len()),
            };
            self.replace(&old[..removed], &new[..added]);
        }
    }

    /// Replaces `old`, which is next in the old text, with `new`.
    fn replace(&mut self, old: &str, new: &str) {
        let same = common_suffix(old, new);
        let (old_start, new_start) = self.at;
        self.at = (old_start + old.len(), new_start + new.len());
        let edit = Edit { old: old_start..self.at.0 - same, new: new_start..self.at.1 - same };
        match self.edits.last_mut() {
            Some(last) if last.old.end == old_start => {
                (last.old.end, last.new.end) = (edit.old.end, edit.new.end);
            }
            _ => self.edits.push(edit),
        }
    }
}

/// Editors have no position within a character, or between the halves of a CRLF.
fn is_position(text: &str, offset: usize) -> bool {
    text.is_char_boundary(offset)
        && !(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}

fn common_prefix(old: &str, new: &str) -> usize {
    let most = text::common_prefix(old.as_bytes(), new.as_bytes());
    (0..=most).rfind(|&at| is_position(old, at) && is_position(new, at)).unwrap_or(0)
}

fn common_suffix(old: &str, new: &str) -> usize {
    let most = text::common_suffix(old.as_bytes(), new.as_bytes());
    let is_fit = |&n: &usize| is_position(old, old.len() - n) && is_position(new, new.len() - n);
    (0..=most).rfind(is_fit).unwrap_or(0)
}

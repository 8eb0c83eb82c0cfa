//! A new text, and how it differs from the old one.

use std::ops::Range;

/// The result of formatting or fixing a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewrite {
    pub text: String,
    /// In order, and apart. What lies between them is the same in both texts.
    pub edits: Vec<Edit>,
}

/// The bytes `new` of the new text replace the bytes `old` of the old one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Rewrite {
    /// Replaces ranges of `old`, which are in order and do not overlap.
    pub fn new<'a>(
        old: &str,
        replacements: impl IntoIterator<Item = (Range<usize>, &'a str)>,
    ) -> Rewrite {
        let (mut text, mut edits, mut copied) = (String::with_capacity(old.len()), Vec::new(), 0);
        for (range, replacement) in replacements {
            text.push_str(&old[copied..range.start]);
            copied = range.end;
            edits.push(Edit { old: range, new: text.len()..text.len() + replacement.len() });
            text.push_str(replacement);
        }
        text.push_str(&old[copied..]);
        Rewrite { text, edits }
    }

    /// Each range of the old text that changes, with what replaces it.
    pub fn replacements(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.edits.iter().map(|edit| (edit.old.clone(), &self.text[edit.new.clone()]))
    }

    /// The one rewrite that does this one and then `next`.
    pub fn then(self, next: Rewrite) -> Rewrite {
        let (mut first, mut second) = (self.edits.iter().peekable(), next.edits.iter().peekable());
        // Offsets are in the text between the two rewrites. The shifts lead to the other two texts.
        let (mut to_old, mut to_new, mut edits) = (0, 0, Vec::new());
        loop {
            let starts = [first.peek().map(|e| e.new.start), second.peek().map(|e| e.old.start)];
            let Some(start) = starts.into_iter().flatten().min() else { break };
            let starts = (start.wrapping_add(to_old), start.wrapping_add(to_new));
            let mut end = start;
            loop {
                if let Some(edit) = first.next_if(|edit| edit.new.start <= end) {
                    (end, to_old) =
                        (end.max(edit.new.end), edit.old.end.wrapping_sub(edit.new.end));
                } else if let Some(edit) = second.next_if(|edit| edit.old.start <= end) {
                    (end, to_new) =
                        (end.max(edit.old.end), edit.new.end.wrapping_sub(edit.old.end));
                } else {
                    break;
                }
            }
            let (old, new) =
                (starts.0..end.wrapping_add(to_old), starts.1..end.wrapping_add(to_new));
            edits.push(Edit { old, new });
        }
        Rewrite { text: next.text, edits }
    }
}

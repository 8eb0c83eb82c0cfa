//! Finds the nodes at a path.
//!
//! A path is field names joined by `.`, where `a|b` is either field, `a[]` each item, `{}` each key of
//! a map and `*` each value. The empty path is the node itself. Fields that are empty are passed over.

use super::Node;

impl<'a> Node<'a> {
    pub(crate) fn select(self, path: &str, visit: &mut dyn FnMut(Node<'a>)) {
        if path.is_empty() {
            return visit(self);
        }
        let (step, rest) = first_step(path);
        let (names, is_list) = step.strip_suffix("[]").map_or((step, false), |names| (names, true));
        for (key, value) in self.entries() {
            match step {
                "{}" | "*" if key.is_patch_directive() => {}
                "{}" => visit(key),
                "*" => value.select(rest, visit),
                _ if !is_among(names, b'|', key.unquoted()) || value.is_empty() => {}
                _ if is_list => value.items().for_each(|item| item.select(rest, visit)),
                _ => value.select(rest, visit),
            }
        }
    }

    /// The value at a path of plain field names, unless it [is empty](Node::is_empty).
    pub(crate) fn get(self, mut path: &str) -> Option<Node<'a>> {
        let mut node = self;
        while !path.is_empty() {
            // What is inside a placeholder is one too.
            if node.is_leaf() {
                return node.is_placeholder().then_some(node);
            }
            let (name, rest) = first_step(path);
            (node, path) = (node.entry(name)?, rest);
        }
        (!node.is_empty()).then_some(node)
    }

    /// Whether this key is one such as `$patch`, in a strategic merge patch.
    pub(crate) fn is_patch_directive(self) -> bool {
        self.unquoted().starts_with('$')
    }

    /// The text of a key, if it has no escape. No field's name needs one.
    #[inline]
    fn unquoted(self) -> &'a str {
        let raw = self.raw();
        match raw.as_bytes() {
            [b'"', .., b'"'] | [b'\'', .., b'\''] => &raw[1..raw.len() - 1],
            _ => raw,
        }
    }
}

/// Whether `word` is one of `words`, which have `separator` between them.
#[inline]
pub(crate) fn is_among(words: &str, separator: u8, word: &str) -> bool {
    if words.len() <= word.len() {
        return is_same(words.as_bytes(), word.as_bytes());
    }
    words.as_bytes().split(|&byte| byte == separator).any(|known| is_same(known, word.as_bytes()))
}

/// Most names of one length differ in their first letter, which spares a call to compare them.
#[inline(always)]
pub(crate) fn is_same(one: &[u8], other: &[u8]) -> bool {
    one.len() == other.len() && one.first() == other.first() && one == other
}

/// Paths are short, so a plain loop beats a search.
#[inline]
fn first_step(path: &str) -> (&str, &str) {
    match path.bytes().position(|byte| byte == b'.') {
        Some(dot) => (&path[..dot], &path[dot + 1..]),
        None => (path, ""),
    }
}

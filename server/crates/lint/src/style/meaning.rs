//! The safety check for style fixes: no tool may read other data from the fixed text.

use base::{
    Document, Fix, is_breaking,
    json::{self, Typing},
    text::is_blank,
};
use semi_index::{Cursor, Kind, Style, Text, TokenKind};

use super::edits;

/// Returns true if `fix` changes only how `document` is written.
pub fn is_kept_by(document: &Document, fix: &Fix) -> bool {
    is_same(&document.flattened(), &document.replaced(fix.range.clone(), &fix.text).flattened())
}

/// A broken text or a template has no certain meaning.
pub fn is_certain(document: &Document) -> bool {
    !document.is_template() && !document.index.problems().any(|problem| is_breaking(&problem))
}

/// Returns true if both are well formed, and have the same nodes, anchors and tags, and the same
/// values in YAML 1.1 and in 1.2.
pub fn is_same(old: &Document, new: &Document) -> bool {
    is_certain(old)
        && is_certain(new)
        && new.index.problems().count() <= old.index.problems().count()
        && ends_within_block_scalar(old) == ends_within_block_scalar(new)
        && shape(old).eq(shape(new))
        && scalars(old).zip(scalars(new)).all(|(old, new)| is_same_scalar(old, new))
}

/// The specification ends such a scalar with a line break all the same, but libyaml does not.
fn ends_within_block_scalar(document: &Document) -> bool {
    let text = document.text();
    !text.starts_line(text.len())
        && edits::is_in_block_scalar(document, text.skip_back(text.len(), is_blank))
}

/// The tokens that give the structure, with the text of those that name something.
fn shape(document: &Document) -> impl Iterator<Item = (TokenKind, Vec<u8>)> {
    document.index.tokens(0..usize::MAX).filter_map(|token| match token.kind() {
        TokenKind::Scalar(_) => Some((TokenKind::Open(Kind::Scalar), Vec::new())),
        kind @ (TokenKind::Open(_) | TokenKind::Close(_) | TokenKind::Empty) => {
            Some((kind, Vec::new()))
        }
        kind @ (TokenKind::Alias | TokenKind::Anchor | TokenKind::Tag | TokenKind::Directive) => {
            Some((kind, document.text().read(token.range()).trim_ascii_end().to_vec()))
        }
        _ => None,
    })
}

fn scalars(document: &Document) -> impl Iterator<Item = Cursor<'_>> {
    let nodes = document.index.documents().flat_map(|root| root.descendants());
    nodes.filter(|node| node.kind() == Kind::Scalar)
}

fn is_same_scalar(old: Cursor<'_>, new: Cursor<'_>) -> bool {
    let reads_alike = |typing| json::scalar_as(old, typing) == json::scalar_as(new, typing);
    let is_block = matches!(old.style(), Some(Style::Literal | Style::Folded));
    !is_block && old.raw_value() == new.raw_value()
        || reads_alike(Typing::Yaml11) && reads_alike(Typing::Core)
}

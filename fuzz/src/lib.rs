//! What the targets share.

#[path = "../../index-core/tests/core/checks.rs"]
mod checks;
mod findings;
#[path = "../../index-core/tests/core/token_checks.rs"]
mod token_checks;

use std::ops::Range;

use checks::{Pieces, assert_stream_agrees, assert_well_formed, describe, difference};
pub use findings::{findings, parse};
use semi_index::{Index, Kernel, Options, Text};
use token_checks::{assert_index_tokens_agree, assert_stream_tokens_agree, assert_tokens_fit};

/// Any text gives a tree, and a stream finds the same.
pub fn check_oracle(text: &[u8], options: Options) {
    let index = Index::new(text, options);
    check_tree(&index);
    index.event_notation().to_string();
    assert_stream_agrees(text, options, &[usize::MAX]);
}

pub fn check_tree<T: Text>(index: &Index<T>) {
    assert_well_formed(index);
    assert!(index.problems().all(|problem| problem.range().end <= index.text().len() + 1));
}

/// After `insert` has replaced `removed` bytes at `at`, neither segments, chunks nor kernels change
/// an answer.
pub fn check_equality(
    text: &[u8],
    options: Options,
    size: usize,
    at: usize,
    removed: usize,
    insert: &[u8],
) {
    let mut index = Index::new(Pieces(text.to_vec()), options.segment_size(size));
    let range = at.min(text.len())..(at + removed).min(text.len());
    index.edit(range.clone(), |text| drop(text.0.splice(range, insert.iter().copied())));
    let (edited, text) = (describe(&index), &index.text().0[..]);
    for kernel in Kernel::available() {
        assert_eq!(difference(&edited, &describe(&Index::new(text, options.kernel(kernel)))), None);
    }
    assert_stream_agrees(text, options.segment_size(size), &[size]);
}

/// After `insert` has replaced `range`, the tokens join to the text, and are the same from the
/// index and from a stream.
pub fn check_tokens(
    text: &[u8],
    options: Options,
    size: usize,
    range: Range<usize>,
    insert: &[u8],
) {
    let mut index = Index::new(Pieces(text.to_vec()), options.segment_size(size));
    let range = range.start.min(text.len())..range.end.min(text.len());
    index.edit(range.clone(), |text| drop(text.0.splice(range.clone(), insert.iter().copied())));
    let text = &index.text().0[..];
    let whole = assert_tokens_fit(text, options);
    assert_index_tokens_agree(&index, &whole, range);
    assert_stream_tokens_agree(text, options.segment_size(size), &[size], &whole);
}

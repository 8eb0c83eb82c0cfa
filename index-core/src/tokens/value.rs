//! What a scalar's token means.

use std::borrow::Cow;

use crate::{Options, Style, scalar};

/// The value of the scalar that is written as `text`: without its quotes, with its escapes replaced
/// and its lines folded.
///
/// A block scalar runs from its header through the blank lines after its content. `indent` is the
/// column of that content, which is needed only if the header has an indentation indicator.
///
/// ```
/// use semi_index::{Language, scalar_value};
///
/// assert_eq!(*scalar_value(b"'it''s'", Language::Yaml, None), *b"it's");
/// assert_eq!(*scalar_value(b"|2-\n   a\n", Language::Yaml, Some(2)), *b" a");
/// ```
pub fn scalar_value(
    text: &[u8],
    options: impl Into<Options>,
    indent: Option<usize>,
) -> Cow<'_, [u8]> {
    let options = options.into();
    if Style::of(text, &options).is_block() {
        Cow::Owned(scalar::decode_block(text, indent))
    } else {
        scalar::decode(text, &options)
    }
}

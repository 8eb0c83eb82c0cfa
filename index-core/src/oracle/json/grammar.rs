//! Which token may come next.

use crate::oracle::{Frame, Shape, Slot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open(Shape),
    Close(Shape),
    Comma,
    Colon,
    String,
    /// A number or a literal.
    Word,
    /// Fits nowhere.
    Junk,
    /// The end of the document.
    End,
}

/// The slot that `top` has after `token`, if the token fits. A closer also fits after a comma;
/// whether that is allowed is for the caller to say.
pub(super) fn advance(top: Frame, token: Token) -> Option<Slot> {
    let is_object = top.shape == Shape::FlowMapping;
    let wants_name = is_object && matches!(top.slot, Slot::Entry | Slot::Key);
    let wants_value = !wants_name && matches!(top.slot, Slot::Entry | Slot::Value);
    let is_done = top.slot == Slot::Done;
    match token {
        Token::String if wants_name => Some(Slot::Colon),
        Token::String | Token::Word | Token::Open(_) if wants_value => Some(Slot::Done),
        Token::Colon if top.slot == Slot::Colon => Some(Slot::Value),
        Token::Comma if is_done && top.shape != Shape::Document => {
            Some(if is_object { Slot::Key } else { Slot::Value })
        }
        Token::Close(shape) if shape == top.shape && (is_done || wants_name || !is_object) => {
            Some(Slot::Done)
        }
        Token::End if is_done && top.shape == Shape::Document => Some(Slot::Done),
        _ => None,
    }
}

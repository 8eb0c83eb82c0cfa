//! Tokens: all of a text, with its structure, in one ordered pass.
//!
//! The oracle that builds an index also finds the tokens, through another sink. Nothing is stored:
//! a range of an index is parsed again from the checkpoint before it.
//!
//! ```text
//! text            a: [1] # note⏎
//! from the sink   Open Open a : Open [ 1 ] Close #note Close Close
//! from the gaps                ^blank           ^blank ^line break
//! ```
//!
//! [`sink`] collects what the oracle reports. What lies between two reports is white space, or text
//! that the oracle never saw or passed over; [`gaps`] cuts that into tokens as they are asked for.
//! [`reader`] drives both over a text that is all there, and [`stream`] over one that passes by.

mod gaps;
mod reader;
mod sink;
mod stream;
mod token;
mod value;

pub(crate) use reader::Source;
pub use reader::Tokens;
pub(crate) use stream::TokenStream;
pub use token::{OpenNode, Token, TokenKind};
pub use value::scalar_value;

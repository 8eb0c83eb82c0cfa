//! Bit-level structures: rank and select, balanced parentheses, and compressed positions.
//!
//! Each covers one segment, a few hundred bytes, so a scan by words takes the place of a
//! directory. The sums over segments are in `index::tree`.

mod bits;
mod encode;
mod parens;
mod positions;

pub(crate) use bits::Bits;
pub(crate) use encode::{Encoded, Nodes};
pub(crate) use parens::{Paren, Parens};
pub(crate) use positions::Positions;

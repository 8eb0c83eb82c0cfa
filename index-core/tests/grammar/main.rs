//! Invisible XML grammars, through the public interface.

mod builtin;
mod errors;
mod guide;
mod limits;
mod parsing;
mod reference;
mod suite;
mod support;

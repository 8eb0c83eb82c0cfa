//! Tests of the built binary, as its users meet it.

mod check;
mod config;
mod editing;
mod encodings;
mod formats;
mod protocol;
mod reported;
mod rules;
mod streams;
mod support;

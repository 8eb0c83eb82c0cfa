//! Tests of the built binary, as its users meet it.

mod check;
mod config;
mod editing;
mod encodings;
mod formats;
mod grammars;
mod helm;
mod kubernetes;
mod limits;
mod links;
mod network;
mod protocol;
mod reported;
mod rules;
mod schema_authors;
mod schemas;
mod soak;
mod streams;
mod support;
mod tables;

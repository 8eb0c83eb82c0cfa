//! Tests of the built binary, as its users meet it.

mod check;
mod config;
mod dependencies;
mod editing;
mod encodings;
mod formats;
mod grammars;
mod helm;
mod kubernetes;
mod limits;
mod links;
mod log;
mod network;
mod protocol;
mod released;
mod reported;
mod rules;
mod schema_authors;
mod schemas;
mod settings;
mod soak;
mod streams;
mod support;
mod tables;

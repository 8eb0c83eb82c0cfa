//! Tests of the library through its public interface.

mod checks;
mod cursor;
mod equivalence;
mod generate;
mod recovery;
mod reference;
mod released_api;
mod suites;
mod support;
mod templates;
mod token_checks;
mod tokens;

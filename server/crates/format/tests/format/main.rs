//! The formatter through its interface. `.ci/prettier` compares it with prettier itself.

mod checks;
mod edits;
mod generate;
mod json;
mod properties;
mod refusals;
mod yaml;

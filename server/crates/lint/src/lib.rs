//! The lint engine, and the rules that belong to no domain.
//!
//! Structural checks read events, never the index, so the same code serves the editor and a stream:
//!
//! ```text
//! a part of the index ─┐
//!                      ├─► Engine ─► a result for each check ─► Findings
//! a batch of a stream ─┘
//! ```
//!
//! [`StructuralCache`] keeps the results of a part until an edit changes that part. Semantic checks
//! read one whole document, and [`SemanticCache`] keeps their findings until it changes.

mod causes;
mod engine;
pub mod explain;
mod findings;
mod half_typed;
mod keys;
mod policy;
pub mod rules;
mod semantic;
mod spanning;
mod stream;
mod structural;
pub mod style;
mod suppression;
mod test_data;
#[cfg(test)]
mod tests;

pub use findings::{Findings, Locator};
pub use policy::Policy;
pub use semantic::{SemanticCache, SemanticChecks};
pub use stream::StreamChecker;
pub use structural::StructuralCache;

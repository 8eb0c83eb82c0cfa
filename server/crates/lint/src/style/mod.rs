//! The style rules, which have the names, options and verdicts of yamllint's.
//!
//! ```text
//! tokens of a part or a batch ─► Window ─► lines, comments, lexemes ─► checks ─► Output
//! ```
//!
//! [`window`] makes the checks' input, and [`pass`] calls them and keeps each part's output.
//! [`switches`] reads the comments that turn rules off, and [`meaning`] guards the fixes.

mod edits;
pub mod meaning;
pub(crate) mod pass;
pub mod rules;
mod scalars;
mod spacing;
pub(crate) mod switches;
mod window;

use base::{Rule, rule::Evidence};
pub use switches::disables_file;

const GROUP: &str = "Style";

/// The base for a style rule's definition. In a template, an action may render any layout.
const RULE: Rule =
    Rule { group: GROUP, severity: None, evidence: Evidence::WholeFile, ..Rule::DEFAULT };

pub fn is_style(rule: &Rule) -> bool {
    rule.group == GROUP
}

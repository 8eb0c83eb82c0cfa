//! `invalid-merge`: a scalar as the value of `<<`.

use semi_index::Event;

use crate::analysis::findings::{Finding, Rule};

/// `scalar` follows a merge key. An empty one is still being typed, or is filled in by a template.
pub(crate) fn check(scalar: &Event<'_>) -> Option<Finding> {
    let message = "only mappings can be merged, and most parsers reject this; expected an alias such as `*name`";
    (!scalar.text().is_empty()).then(|| Finding::new(Rule::InvalidMerge, scalar.range(), message))
}

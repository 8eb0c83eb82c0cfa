//! The rules that need only events.

pub(super) mod aliases;
pub(super) mod ambiguous_value;
pub(super) mod duplicate_key;
pub(super) mod invalid_merge;
pub(super) mod ragged_row;
pub(super) mod syntax;

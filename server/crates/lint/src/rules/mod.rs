//! The rules, one to a file. To add a rule, write its file and add its name to the list below.

use base::{
    Rule,
    text::{printable, suggest},
};

macro_rules! rules {
    ($($rule:ident,)*) => {
        $(pub mod $rule;)*
        static GENERAL: &[&Rule] = &[$(&$rule::RULE),*];
    };
}

rules! {
    syntax,
    under_indented,
    json_comments,
    duplicate_key,
    repeated_merge_key,
    invalid_merge,
    undefined_alias,
    unused_anchor,
    merge_conflict,
    encoding,
    limit,
    ambiguous_boolean,
    ambiguous_number,
    ragged_row,
    stray_quote,
    repeated_column,
    ambiguous_table,
    schema,
}

/// Every rule, with those of the domains and then the style rules last.
pub fn all() -> impl Iterator<Item = &'static Rule> {
    let of_domains = domains::ALL.iter().flat_map(|domain| domain.rules());
    GENERAL.iter().chain(of_domains).chain(crate::style::rules::ALL).copied()
}

/// The error suggests the nearest name.
pub fn named(name: &str) -> Result<&'static Rule, String> {
    all().find(|rule| rule.name == name).ok_or_else(|| {
        format!("unknown rule `{}`{}", printable(name), suggest(name, all().map(|rule| rule.name)))
    })
}

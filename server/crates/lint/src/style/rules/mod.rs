//! The style rules, one to a file.

use base::Rule;

macro_rules! rules {
    ($($rule:ident,)*) => {
        $(pub mod $rule;)*
        pub static ALL: &[&Rule] = &[$(&$rule::RULE),*];
    };
}

rules! {
    anchors,
    braces,
    brackets,
    colons,
    commas,
    comments,
    comments_indentation,
    document_end,
    document_start,
    empty_lines,
    empty_values,
    float_values,
    hyphens,
    indentation,
    key_duplicates,
    key_ordering,
    line_length,
    new_line_at_end_of_file,
    new_lines,
    octal_values,
    quoted_strings,
    trailing_spaces,
    truthy,
}

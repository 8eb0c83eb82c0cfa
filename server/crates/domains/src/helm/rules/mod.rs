//! The `helm-…` rules, about the code within a chart's actions.

mod syntax;
mod undefined_template;
mod unknown_value;

use std::ops::Range;

use base::{Finding, Fix, Rule, Suggestion, text::clip};

pub(super) static ALL: &[&Rule] = &[&syntax::RULE, &undefined_template::RULE, &unknown_value::RULE];

/// A finding about the name at `range`, with a quick fix if another was probably `meant`.
fn misspelt(
    rule: &'static Rule,
    range: Range<usize>,
    message: String,
    meant: Option<&str>,
) -> Finding {
    let Some(meant) = meant else { return Finding::new(rule, range, message) };
    let shown = clip(meant, 80);
    let fix =
        Fix { title: format!("Change to `{shown}`"), range: range.clone(), text: meant.to_owned() };
    Finding::new(rule, range, format!("{message}; did you mean `{shown}`?"))
        .with_suggestion(Suggestion::uncertain(fix))
}

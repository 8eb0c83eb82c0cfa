//! Stops a validation that would take too long.
//!
//! Fifty definitions that each name the next one twice make 2⁵⁰ ways to an error, and a pattern may
//! backtrack on every string. The validator has no limit for either and cannot be cancelled. So each
//! schema that can cause them gets a keyword of ours, which counts, and unwinds out of the validator.

use std::{
    cell::Cell,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
};

use fancy_regex::{Regex, RegexBuilder};
use jsonschema::{Keyword, ValidationError, paths::Location};
use serde_json::{Map, Value};

pub(crate) const KEYWORD: &str = "x-semi-ls-meter";
/// How often a pattern may backtrack on one string.
pub(crate) const MAX_BACKTRACKS: usize = 100_000;

/// The keywords by which a value may meet more than one subschema.
const BRANCHING: [&str; 8] = [
    "allOf",
    "anyOf",
    "oneOf",
    "if",
    "contains",
    "patternProperties",
    "dependencies",
    "dependentSchemas",
];

thread_local! {
    static STEPS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// What a validation was stopped for.
#[derive(Clone, Copy)]
pub(crate) enum Excess {
    Steps,
    Backtracking,
}

/// Has the schema's pattern, if that may backtrack.
struct Meter(Option<Regex>);

/// Gives a schema the keyword if it needs it.
pub(crate) fn install(keywords: &mut Map<String, Value>) {
    if backtracking_pattern(keywords).is_some()
        || BRANCHING.iter().any(|name| keywords.contains_key(*name))
    {
        keywords.insert(KEYWORD.to_owned(), true.into());
    }
}

/// Compiles the keyword, for the validator.
pub(crate) fn compile<'a>(
    keywords: &'a Map<String, Value>,
    _: &'a Value,
    _: Location,
) -> Result<Box<dyn for<'i> Keyword<'i>>, ValidationError<'a>> {
    let build = |pattern| RegexBuilder::new(pattern).backtrack_limit(MAX_BACKTRACKS).build().ok();
    Ok(Box::new(Meter(backtracking_pattern(keywords).and_then(build))))
}

/// Runs a validation of a text that has `bytes`.
pub(crate) fn run<T>(bytes: usize, validate: impl FnOnce() -> T) -> Result<T, Excess> {
    STEPS_LEFT.set(100_000 + 20 * bytes);
    let result = catch_unwind(AssertUnwindSafe(validate));
    STEPS_LEFT.set(usize::MAX);
    result.map_err(|cause| cause.downcast_ref().copied().unwrap_or_else(|| resume_unwind(cause)))
}

/// Only a look-around or a reference to a group takes a pattern out of linear time.
fn backtracking_pattern(keywords: &Map<String, Value>) -> Option<&str> {
    let pattern = keywords.get("pattern")?.as_str()?;
    let is_sign = |bytes: &[u8]| {
        matches!(
            bytes,
            [b'(', b'?', b'=' | b'!' | b'<' | b'>']
                | [b'\\', b'1'..=b'9' | b'k', _]
                | [_, b'\\', b'1'..=b'9']
        )
    };
    pattern.as_bytes().windows(3).any(is_sign).then_some(pattern)
}

impl<'i> Keyword<'i> for Meter {
    fn is_valid(&self, value: &'i Value) -> bool {
        let stop = |excess: Excess| resume_unwind(Box::new(excess));
        match STEPS_LEFT.get().checked_sub(1) {
            Some(left) => STEPS_LEFT.set(left),
            None => stop(Excess::Steps),
        }
        if self
            .0
            .as_ref()
            .zip(value.as_str())
            .is_some_and(|(pattern, text)| pattern.is_match(text).is_err())
        {
            stop(Excess::Backtracking);
        }
        true
    }

    fn validate(&self, value: &'i Value) -> Result<(), ValidationError<'i>> {
        self.is_valid(value);
        Ok(())
    }
}

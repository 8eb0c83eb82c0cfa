//! What release 96336ca promised. That release's binary passes these tests too, so an expected
//! value here is never updated: a failure means that a user's script, plugin or file would break.
//! The library's promise is in `index-core/tests/core/released_api.rs`.

mod command_line;
mod configuration;
mod requests;

use serde_json::Value;

/// Asserts that `actual` holds all that `promised` does. A later release may add fields.
#[track_caller]
fn assert_holds(actual: &Value, promised: &Value) {
    assert!(holds(actual, promised), "{actual:#}\nlacks some of\n{promised:#}");
}

fn holds(actual: &Value, promised: &Value) -> bool {
    match (actual, promised) {
        (Value::Object(actual), Value::Object(promised)) => promised
            .iter()
            .all(|(key, promised)| actual.get(key).is_some_and(|actual| holds(actual, promised))),
        (Value::Array(actual), Value::Array(promised)) => {
            actual.len() == promised.len()
                && std::iter::zip(actual, promised).all(|(a, b)| holds(a, b))
        }
        _ => actual == promised,
    }
}

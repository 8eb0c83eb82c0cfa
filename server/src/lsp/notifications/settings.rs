//! `workspace/didChangeConfiguration`.

use std::sync::Arc;

use lsp_types::MessageType;
use serde_json::{Value, json};

use crate::lsp::{
    settings::{SECTION, Settings},
    state::State,
};

/// Ours, and the two whose `schemas` are taken as they are.
const SECTIONS: [&str; 3] = [SECTION, "yaml", "json"];

/// A client that sends no settings with the news expects to be asked for them.
pub(super) fn changed(state: &mut State, params: &Value) {
    let client = &state.session.client;
    if params["settings"].is_null() && client.can("/workspace/configuration") {
        let items = SECTIONS.map(|section| json!({"section": section}));
        return client.request("workspace/configuration", Some(json!({"items": items})));
    }
    apply(state, &params["settings"]);
}

pub(in crate::lsp) fn pulled(state: &mut State, result: &str) {
    if let Ok(values) = serde_json::from_str::<Vec<Value>>(result) {
        apply(state, &SECTIONS.into_iter().zip(values).collect());
    }
}

pub(super) fn apply(state: &mut State, changed: &Value) {
    match Settings::layered(&state.initial_options, changed) {
        Ok(settings) if settings == *state.settings => {}
        Ok(settings) => {
            state.settings = Arc::new(settings);
            state.reconfigure();
        }
        Err(error) => state
            .session
            .client
            .show(MessageType::ERROR, &format!("The settings of semi-ls are not applied: {error}")),
    }
}

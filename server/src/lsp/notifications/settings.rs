//! `workspace/didChangeConfiguration`, and `workspace/configuration`.

use std::sync::Arc;

use base::lock;
use lsp_types::{ConfigurationItem, DidChangeConfigurationParams, MessageType};

use crate::lsp::{session::Session, settings::SECTION};

/// Our section, and those of the two servers whose settings carry over.
const SECTIONS: [&str; 3] = [SECTION, "yaml", "json"];

pub(in crate::lsp) fn changed(session: &Arc<Session>, params: DidChangeConfigurationParams) {
    let has_settings = !params.settings.is_null();
    lock(&session.setting_layers).pushed = params.settings;
    if has_settings || !session.client.answers_configuration() {
        apply(session);
    }
    pull(session);
}

/// Asks the client for its settings, if it can be asked.
pub(super) fn pull(session: &Arc<Session>) {
    if !session.client.answers_configuration() {
        return;
    }
    let session = Arc::clone(session);
    tokio::spawn(async move {
        let items = SECTIONS.map(|section| ConfigurationItem::new(None, Some(section.to_owned())));
        match session.client.requests.configuration(items.into()).await {
            Ok(values) => {
                lock(&session.setting_layers).pulled = SECTIONS.into_iter().zip(values).collect();
                apply(&session);
            }
            Err(error) => tracing::warn!(%error, "the editor did not give its settings"),
        }
    });
}

pub(super) fn apply(session: &Arc<Session>) {
    let mut layers = lock(&session.setting_layers);
    match layers.merged() {
        Ok(settings) => {
            layers.shown_error = None;
            if settings != session.environment().settings {
                session.set_settings(settings);
            }
        }
        Err(error) => {
            let message = format!("The settings of semi-ls are not applied: {error}");
            if layers.shown_error.as_ref() != Some(&message) {
                session.client.show(MessageType::Error, layers.shown_error.insert(message));
            }
        }
    }
}

//! What the client tells the server. Each handler is done when it returns, so the next message sees
//! its effect.

pub(super) mod settings;
pub(super) mod sync;
pub(super) mod workspace;

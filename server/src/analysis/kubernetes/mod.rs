//! What the Kubernetes API means by a manifest.

mod identity;

pub(crate) use identity::{Identity, lists_by_name};

//! What the Kubernetes API means by a manifest.

mod identity;
pub(super) mod kustomize;
pub(super) mod links;
mod object;
mod references;
pub(super) mod rules;
mod selector;

pub(crate) use identity::{Identity, lists_by_name};
pub(crate) use object::Object;

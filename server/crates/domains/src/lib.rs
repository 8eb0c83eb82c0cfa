//! What files mean to the tools that read them. Each folder is one tool, and the rest of the server
//! knows the tools only through the two lists here. The command line also names what it needs of
//! [`kubernetes`] for its flags.

mod ansible;
mod gitlab;
mod helm;
pub mod kubernetes;
mod kustomize;
mod openapi;

use base::domain::Domain;
use schema::SchemaSource;

/// Where several know a place, the first one answers.
pub static ALL: &[&dyn Domain] = &[
    &helm::Helm,
    &kubernetes::Kubernetes,
    &kustomize::Kustomize,
    &gitlab::GitLab,
    &openapi::OpenApi,
    &ansible::Ansible,
];

pub static SCHEMA_SOURCES: &[&dyn SchemaSource] = &[&helm::Helm, &kubernetes::Kubernetes];

/// Whether a cursor at `offset` is in `range` or at its end.
fn touches(range: &std::ops::Range<usize>, offset: usize) -> bool {
    range.start <= offset && offset <= range.end
}

//! What the user can say about the cluster, with a flag or in `semi-ls.toml`.

use std::path::Path;

use base::{Files, files::Setting};

use super::{kinds::Release, schemas::catalog};

/// The cluster's release.
pub static VERSION: Setting = Setting {
    key: "kubernetes-version",
    parse: |text, _| match Release::parse(text) {
        Some(_) => Ok(text.trim_start_matches('v').to_owned()),
        None => Err("expected a release of Kubernetes, such as `1.30`".to_owned()),
    },
};

/// Where the schemas of custom resources without a definition are: a template on each line.
pub static CRD_CATALOG: Setting = Setting { key: "crd-catalog", parse: catalog::parse_templates };

/// If it has any value, unknown fields pass. It has no key in `semi-ls.toml`.
pub static ALLOW_UNKNOWN_FIELDS: Setting =
    Setting { key: "allow-unknown-fields", parse: |text, _| Ok(text.to_owned()) };

pub(super) static IN_CONFIGURATION: &[&Setting] = &[&VERSION, &CRD_CATALOG];

/// The release of the cluster that the file at `path` is for, if the user has said.
pub(super) fn release(files: &Files, path: &Path) -> Option<Release> {
    Release::parse(&files.setting(path, &VERSION)?)
}

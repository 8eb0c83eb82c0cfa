//! What the user can say about the cluster, with a flag or in `semi-ls.toml`.

use std::path::Path;

use base::{Files, files::Setting};

use super::{kinds::Release, schemas::catalog};

pub static VERSION: Setting = Setting {
    key: "kubernetes-version",
    description: "The cluster's release, such as `1.30`. An `apiVersion` that it does not serve is an error.",
    parse: |text, _| match Release::parse(text) {
        Some(_) => Ok(text.trim_start_matches('v').to_owned()),
        None => Err("expected a release of Kubernetes, such as `1.30`".to_owned()),
    },
};

/// It has a template on each line.
pub static CRD_CATALOG: Setting = Setting {
    key: "crd-catalog",
    description: "Where the schemas of custom resources without a definition are, or `none`.",
    parse: catalog::parse_templates,
};

/// It has no key in `semi-ls.toml`.
pub static ALLOW_UNKNOWN_FIELDS: Setting = Setting {
    key: "allow-unknown-fields",
    description: "If it has any value, unknown fields pass.",
    parse: |text, _| Ok(text.to_owned()),
};

pub(super) static IN_CONFIGURATION: &[&Setting] = &[&VERSION, &CRD_CATALOG];

/// The release of the cluster that the file at `path` is for, if the user has said.
pub(super) fn release(files: &Files, path: &Path) -> Option<Release> {
    Release::parse(&files.setting(path, &VERSION)?)
}

//! The schemas of custom resources that have no definition in the workspace, from a catalogue.
//!
//! A catalogue is a template for a URL or a path, with the variables that kubeconform has.

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

use base::{Document, Files, Format, files::Cache, paths, text::Source};
use schema::{Loaded, Store};
use semi_index::Language;
use serde_json::Value;

use super::built_in::with_metadata;
use crate::kubernetes::{
    Identity,
    decode::Tree,
    settings::{self, ALLOW_UNKNOWN_FIELDS, CRD_CATALOG},
    syntax::is_dns_subdomain,
    validation::Schema,
};

const PUBLIC: &str = "https://raw.githubusercontent.com/datreeio/CRDs-catalog/main/\
    {{.Group}}/{{.ResourceKind}}_{{.ResourceAPIVersion}}.json";

const VARIABLES: [&str; 6] = [
    "Group",
    "ResourceKind",
    "ResourceAPIVersion",
    "KindSuffix",
    "StrictSuffix",
    "NormalizedKubernetesVersion",
];

pub(in crate::kubernetes) struct Entry {
    json: Value,
    described: OnceLock<Option<Loaded>>,
    pub(in crate::kubernetes) schema: Arc<Schema>,
    /// The public catalogue may have another release of the operator than the cluster.
    pub(in crate::kubernetes) is_guess: bool,
}

impl Entry {
    /// The schema for hover and completion.
    pub(super) fn described(&self) -> Option<Loaded> {
        self.described.get_or_init(|| with_metadata(self.json.clone())).clone()
    }
}

/// Checks the template on each line, and makes paths absolute. `none` gives no template.
pub(in crate::kubernetes) fn parse_templates(text: &str, folder: &Path) -> Result<String, String> {
    let parse = |template: &str| {
        expand(template, &VARIABLES).ok_or_else(|| {
            format!("expected `{{{{.Name}}}}` with one of the names {}", VARIABLES.join(", "))
        })?;
        let local = || paths::normalize(&folder.join(template)).to_string_lossy().into_owned();
        Ok(if is_remote(template) { template.to_owned() } else { local() })
    };
    let templates = text.lines().filter(|line| *line != "none").map(parse);
    Ok(templates.collect::<Result<Vec<_>, String>>()?.join("\n"))
}

/// The first schema that a catalogue has for the object.
pub(in crate::kubernetes) fn find(
    store: &Store,
    files: &Files,
    path: &Path,
    identity: &Identity<'_>,
) -> Option<Arc<Entry>> {
    let (group, version) = identity.api_version.split_once('/')?;
    let kind = identity.kind.to_lowercase();
    // These words go into an address. Groups that end so are for tools, not for a cluster.
    if ![group, version, &kind].into_iter().all(is_dns_subdomain)
        || group.ends_with("config.k8s.io")
    {
        return None;
    }
    let suffix = format!("-{}-{version}", group.split('.').next()?);
    let strict = if files.setting(path, &ALLOW_UNKNOWN_FIELDS).is_some() { "" } else { "-strict" };
    let release =
        files.setting(path, &settings::VERSION).map_or("master".into(), |own| format!("v{own}"));
    let values = [group, &kind, version, &suffix, strict, &release];

    let entries: Arc<Cache<String, _>> =
        store.built("catalogue entries", 0, || Some(Arc::default()))?;
    let chosen = files.setting(path, &CRD_CATALOG);
    chosen.as_deref().unwrap_or(PUBLIC).lines().find_map(|template| {
        let address = expand(template, &values)?;
        entries.get(files, &address, |files| load(files, &address, chosen.is_none()))
    })
}

fn load(files: &Files, address: &str, is_guess: bool) -> Option<Arc<Entry>> {
    let parse =
        |text: Vec<u8>| serde_json::from_slice::<Value>(&text).map_err(|error| error.to_string());
    let json = if is_remote(address) {
        files.download(address, &parse).ok()?.value
    } else {
        parse(files.read(Path::new(address)).ok()?).ok()?
    };
    let text = Source::flat(json.is_object().then(|| json.to_string())?);
    let file = Document::new(text, &Format::from(Language::Json), Path::new(address).into());
    let schema = Schema::extracted(Tree::new(&file, file.index.document(0)?).ok()?.root()).into();
    Some(Arc::new(Entry { json, described: OnceLock::new(), schema, is_guess }))
}

fn is_remote(address: &str) -> bool {
    address.starts_with("http://") || address.starts_with("https://")
}

/// `values` are those of [`VARIABLES`]. `None` if the template has anything else between braces.
fn expand(template: &str, values: &[&str; 6]) -> Option<String> {
    let mut pieces = template.split("{{");
    let mut address = pieces.next()?.to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once("}}")?;
        let name = name.trim().strip_prefix('.')?;
        address.extend([values[VARIABLES.iter().position(|known| *known == name)?], rest]);
    }
    Some(address)
}

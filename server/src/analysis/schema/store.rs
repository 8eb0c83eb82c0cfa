//! Loads each schema once, when it is first used.

use std::{
    collections::HashMap,
    path::Path,
    sync::{
        Arc, Mutex, OnceLock,
        atomic::{AtomicU64, AtomicUsize, Ordering},
    },
};

use jsonschema::{Draft, Registry, Retrieve, Uri, Validator};
use semi_index::{Index, Language};
use serde_json::{Value, json};

use super::{Network, catalog::Catalog, patterns};
use crate::{
    analysis::{
        findings::is_breaking,
        json,
        text::{Source, Unit},
    },
    files::{self, Watch},
    lock,
};

/// The address of the schema that refers to the real one, or of one that has no address.
pub(super) const ROOT: &str = "json-schema:///root";
/// How many files one schema may be made of.
const MAX_PARTS: usize = 200;

/// An error says why the schema cannot be had, and what to do.
pub(super) type Loaded = Result<Arc<Schema>, String>;

/// Those who want a schema that is being loaded wait for it.
type Slot = Arc<OnceLock<Option<Loaded>>>;

pub(super) struct Schema {
    /// Unique in the process, and never 0.
    pub(super) id: u64,
    pub(super) registry: Registry<'static>,
    /// Whether the API server's leniencies apply.
    pub(super) is_kubernetes: bool,
    draft: Draft,
    validator: OnceLock<Result<Validator, String>>,
}

pub(crate) struct Store {
    network: Network,
    /// Each with the version of what it came from.
    schemas: Mutex<HashMap<String, (u64, Slot)>>,
    catalog: OnceLock<Result<Catalog, String>>,
    /// The local files that were read.
    watch: Arc<Mutex<Watch>>,
}

impl Store {
    pub(crate) fn new(network: Network) -> Store {
        Store {
            network,
            schemas: Mutex::default(),
            catalog: OnceLock::new(),
            watch: Arc::default(),
        }
    }

    /// Whether a file that a schema came from has changed since.
    pub(crate) fn is_stale(&self) -> bool {
        lock(&self.watch).has_changed()
    }

    /// Why the catalogue could not be had, if it was wanted.
    pub(crate) fn catalog_trouble(&self) -> Option<String> {
        let cause = self.catalog.get()?.as_ref().err()?;
        Some(format!("the schema catalogue {} cannot be had: {cause}", self.network.catalog))
    }

    /// The schema at a URI.
    pub(super) fn at(&self, uri: &str) -> Option<Loaded> {
        self.once(uri, || Some(self.compile(json!({"$ref": uri}), uri)))
    }

    /// A schema that is given whole.
    pub(super) fn inline(&self, schema: &Value) -> Option<Loaded> {
        self.once(&schema.to_string(), || {
            Some(self.compile(patterns::repaired(schema.clone()), ROOT))
        })
    }

    pub(super) fn in_catalog(&self, path: &Path) -> Option<&str> {
        let load =
            || self.network.get(&self.network.catalog, parse).map(|catalog| Catalog::new(&catalog));
        self.network
            .is_allowed
            .then(|| self.catalog.get_or_init(load))?
            .as_ref()
            .ok()?
            .url_for(path)
    }

    /// What `load` gives, the first time that `key` is asked for.
    pub(super) fn once(&self, key: &str, load: impl FnOnce() -> Option<Loaded>) -> Option<Loaded> {
        self.latest(key, 0, load)
    }

    /// The same, but loads again when `version` changes.
    pub(super) fn latest(
        &self,
        key: &str,
        version: u64,
        load: impl FnOnce() -> Option<Loaded>,
    ) -> Option<Loaded> {
        let mut schemas = lock(&self.schemas);
        let entry = schemas.entry(key.to_owned()).or_default();
        if entry.0 != version {
            *entry = (version, Slot::default());
        }
        let slot = Arc::clone(&entry.1);
        drop(schemas);
        slot.get_or_init(load).clone()
    }

    fn compile(&self, root: Value, uri: &str) -> Loaded {
        let is_remote = uri.starts_with("http");
        let retriever = Retriever {
            network: self.network.clone(),
            watch: Arc::clone(&self.watch),
            is_remote,
            count: AtomicUsize::new(0),
        };
        // Most schemas that do not name their draft were written for this one.
        Schema::new(root, Draft::Draft7, retriever, false)
    }
}

impl Schema {
    pub(super) fn new(
        root: Value,
        draft: Draft,
        retriever: impl Retrieve + 'static,
        is_kubernetes: bool,
    ) -> Loaded {
        let registry = Registry::new()
            .draft(draft)
            .retriever(retriever)
            .add(ROOT, root)
            .and_then(|builder| builder.prepare());
        let registry = registry.map_err(|error| match error {
            referencing::Error::Unretrievable { source, .. } => source.to_string(),
            other => format!("{other}; correct the schema"),
        })?;
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        Ok(Arc::new(Schema {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            registry,
            is_kubernetes,
            draft,
            validator: OnceLock::new(),
        }))
    }

    pub(super) fn validator(&self) -> Result<&Validator, String> {
        let build = || {
            let options = jsonschema::options()
                .with_draft(self.draft)
                .with_registry(&self.registry)
                .offline();
            options
                .should_validate_formats(false)
                .build(&json!({"$ref": ROOT}))
                .map_err(|error| format!("{error}; correct the schema"))
        };
        self.validator.get_or_init(build).as_ref().map_err(String::clone)
    }
}

struct Retriever {
    network: Network,
    watch: Arc<Mutex<Watch>>,
    is_remote: bool,
    count: AtomicUsize,
}

impl Retrieve for Retriever {
    fn retrieve(
        &self,
        uri: &Uri<String>,
    ) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        let uri = uri.as_str();
        let count = self.count.fetch_add(1, Ordering::Relaxed) + 1;
        let loaded = match files::uri::to_path(uri) {
            _ if count > MAX_PARTS => {
                Err(format!("a schema may be made of at most {MAX_PARTS} files"))
            }
            Some(_) if self.is_remote => {
                Err("a downloaded schema may not refer to local files".to_owned())
            }
            Some(path) => {
                lock(&self.watch).add(path.clone());
                files::read(&path)
                    .map_err(|error| format!("{error}; check the path"))
                    .and_then(parse)
            }
            None if uri.starts_with("http") => self.network.get(uri, parse),
            None => Err("only files and http addresses are read".to_owned()),
        };
        Ok(loaded.map(patterns::repaired).map_err(|cause| {
            if count > 1 { format!("it refers to {uri}: {cause}") } else { cause }
        })?)
    }
}

/// A schema may be JSON, with comments or not, or YAML.
fn parse(text: Vec<u8>) -> Result<Value, String> {
    if let Ok(value) = serde_json::from_slice(&text) {
        return Ok(value);
    }
    let is_json = matches!(text.trim_ascii_start().first(), Some(b'{' | b'/'));
    let index =
        Index::new(Source::flat(text), if is_json { Language::Jsonc } else { Language::Yaml });
    if let Some(problem) = index.problems().find(is_breaking) {
        let line = index.text().position(problem.range().start, Unit::Char).line + 1;
        return Err(format!(
            "line {line} of it is broken ({}); correct the schema",
            problem.message()
        ));
    }
    let value = index
        .document(0)
        .map(|document| json::to_value(document, &Default::default()))
        .transpose()
        .map_err(|finding| finding.message)?;
    value.filter(Value::is_object).ok_or_else(|| "it is not a schema; check the address".to_owned())
}

//! Loads each schema when it is first used, and again when a file that it came from changes.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use base::{
    Files,
    files::Cache,
    is_breaking, json, lock,
    text::{Source, Unit},
    uri,
};
pub use jsonschema::Draft;
use jsonschema::{Registry, Retrieve, Uri, Validator};
use semi_index::{Index, Language};
use serde_json::{Value, json};

use crate::{Choice, Dialect, catalog::Catalog, patterns};

/// The address of the schema that refers to the real one, or of one that has no address.
pub(crate) const ROOT: &str = "json-schema:///root";
/// How many files one schema may be made of.
const MAX_PARTS: usize = 200;

/// An error says why the schema cannot be used, and what to do.
pub type Loaded = Result<Arc<Schema>, String>;

pub struct Schema {
    pub(crate) registry: Registry<'static>,
    pub(crate) dialect: Option<&'static dyn Dialect>,
    draft: Draft,
    validator: OnceLock<Result<Validator, String>>,
}

#[derive(Default)]
pub struct Store {
    /// `None` if downloads are off.
    catalog_url: Option<String>,
    catalog: Cache<(), Result<Arc<Catalog>, String>>,
    /// Why the catalogue could not be loaded, the last time that it was wanted.
    catalog_error: Mutex<Option<String>>,
    /// By URI, or by their text if they are given inline.
    named: Cache<String, Loaded>,
    /// The schemas that sources have built, by key.
    built: Mutex<HashMap<String, Built>>,
    /// The files and schema names that are in the log.
    logged: Mutex<HashSet<(PathBuf, String)>>,
}

#[derive(Clone, Default)]
struct Built {
    version: u64,
    schema: Arc<OnceLock<Option<Loaded>>>,
}

impl Store {
    /// Without a `catalog_url`, no schema is chosen by a file's name.
    pub fn new(catalog_url: Option<String>) -> Store {
        Store { catalog_url, ..Store::default() }
    }

    /// A message for the user, if the catalogue was wanted and could not be loaded.
    pub fn catalog_error(&self) -> Option<String> {
        let (url, cause) = (self.catalog_url.as_ref()?, lock(&self.catalog_error).clone()?);
        Some(format!("the schema catalogue {url} cannot be loaded: {cause}"))
    }

    /// The schema at a URI.
    pub fn at(&self, files: &Files, uri: &str) -> Loaded {
        self.named.get(files, uri, |files| compile(files, json!({"$ref": uri}), uri))
    }

    /// The schema that `build` makes. It runs again only when `version` changes for that `key`.
    pub fn built(
        &self,
        key: &str,
        version: u64,
        build: impl FnOnce() -> Option<Loaded>,
    ) -> Option<Loaded> {
        let slot = {
            let mut built = lock(&self.built);
            let entry = built.entry(key.to_owned()).or_default();
            if entry.version != version {
                *entry = Built { version, ..Built::default() };
            }
            Arc::clone(&entry.schema)
        };
        slot.get_or_init(build).clone()
    }

    pub(crate) fn inline(&self, files: &Files, schema: &Value) -> Loaded {
        let load = |files: &Files| compile(files, patterns::repaired(schema.clone()), ROOT);
        self.named.get(files, &schema.to_string(), load)
    }

    pub(crate) fn url_in_catalog(&self, files: &Files, path: &Path) -> Option<String> {
        let url = self.catalog_url.as_ref()?;
        let catalog = self.catalog.get(files, &(), |files| {
            let loaded = files.download(url, &parse).map(|value| Arc::new(Catalog::new(&value)));
            *lock(&self.catalog_error) = loaded.as_ref().err().cloned();
            loaded
        });
        catalog.ok()?.url_for(path).map(str::to_owned)
    }

    /// Logs each schema once for each file.
    pub(crate) fn log_choice(&self, path: &Path, choice: &Choice<'_>) {
        if tracing::enabled!(tracing::Level::INFO)
            && lock(&self.logged).insert((path.to_owned(), choice.name.clone()))
        {
            tracing::info!(
                ?path,
                schema = choice.name,
                chosen_by = choice.reason,
                "using a schema"
            );
        }
    }
}

impl Schema {
    /// A schema that refers to nothing outside itself, for a tool that reads it in `dialect`.
    pub fn standalone(root: Value, draft: Draft, dialect: &'static dyn Dialect) -> Loaded {
        Schema::new(root, draft, NoReferences, Some(dialect))
    }

    fn new(
        root: Value,
        draft: Draft,
        retriever: impl Retrieve + 'static,
        dialect: Option<&'static dyn Dialect>,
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
        Ok(Arc::new(Schema { registry, dialect, draft, validator: OnceLock::new() }))
    }

    pub(crate) fn validator(&self) -> Result<&Validator, String> {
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

fn compile(files: &Files, root: Value, uri: &str) -> Loaded {
    let is_remote = uri.starts_with("http");
    let retriever = Retriever { files: files.clone(), is_remote, count: AtomicUsize::new(0) };
    // Most schemas that do not name their draft were written for this one.
    Schema::new(root, Draft::Draft7, retriever, None)
        .inspect_err(|cause| tracing::info!(uri, cause, "cannot load a schema"))
}

type Retrieved = Result<Value, Box<dyn std::error::Error + Send + Sync>>;

struct NoReferences;

impl Retrieve for NoReferences {
    fn retrieve(&self, _: &Uri<String>) -> Retrieved {
        Err("this schema may not use `$ref`; correct it".into())
    }
}

/// Loads the files that one schema is made of.
struct Retriever {
    files: Files,
    is_remote: bool,
    count: AtomicUsize,
}

impl Retrieve for Retriever {
    fn retrieve(&self, uri: &Uri<String>) -> Retrieved {
        let uri = uri.as_str();
        let count = self.count.fetch_add(1, Ordering::Relaxed) + 1;
        let loaded = match uri::to_path(uri) {
            _ if count > MAX_PARTS => {
                Err(format!("a schema may be made of at most {MAX_PARTS} files"))
            }
            Some(_) if self.is_remote => {
                Err("a downloaded schema may not refer to local files".to_owned())
            }
            Some(path) => {
                let text = self.files.read(&path);
                text.map_err(|error| format!("{error}; check the path")).and_then(parse)
            }
            None if uri.starts_with("http") => self.files.download(uri, &parse),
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
        .map_err(|error| error.message)?;
    value.filter(Value::is_object).ok_or_else(|| "it is not a schema; check the address".to_owned())
}

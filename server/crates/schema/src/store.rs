//! Loads each schema when it is first used, and again when a file that it came from changes.

use std::{
    any::{Any, TypeId},
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock},
};

use base::{
    Files, SharedValue,
    files::{Cache, LoadError},
    lock,
};
use fancy_regex::Regex;
pub use jsonschema::Draft;
use jsonschema::{PatternOptions, Registry, Retrieve, Uri, Validator};
use serde_json::{Value, json};

pub use crate::catalog::CatalogEntry;
use crate::{
    Choice, Dialect,
    catalog::Catalog,
    load::{self, Bundle},
    meter,
    validate::formats,
};

/// The address of the schema that refers to the real one, or of one that has no address.
pub(crate) const ROOT: &str = "json-schema:///root";

pub type Loaded = Result<Arc<Schema>, LoadError>;

pub struct Schema {
    pub(crate) registry: Registry<'static>,
    pub(crate) dialect: Option<&'static dyn Dialect>,
    /// Why the first part that is missing cannot be had.
    pub(crate) first_gap: Option<LoadError>,
    pub(crate) has_deprecations: bool,
    draft: Draft,
    validator: OnceLock<Result<Validator, String>>,
    /// The patterns that a [`Shape`](crate::Shape) has needed.
    patterns: Mutex<HashMap<String, Option<Regex>>>,
}

#[derive(Default)]
pub struct Store {
    /// `None` if downloads are off.
    catalog_url: Option<String>,
    catalog: Cache<(), Option<Arc<Catalog>>>,
    /// Why the catalogue could not be loaded, the last time that it was wanted.
    catalog_error: Mutex<Option<LoadError>>,
    /// By URI, or by their text if they are given inline.
    named: Cache<String, Loaded>,
    /// What sources have built, by type and key.
    built: Mutex<HashMap<(TypeId, String), Built>>,
    /// The files and schema names that are in the log.
    logged: Mutex<HashSet<(PathBuf, String)>>,
}

#[derive(Clone, Default)]
struct Built {
    version: u64,
    value: Arc<OnceLock<Option<SharedValue>>>,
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
        self.named.get(files, uri, |files| compile(files, uri, None))
    }

    /// The schema at a URI, for the one tool that reads that schema in `dialect`.
    pub fn in_dialect(&self, files: &Files, uri: &str, dialect: &'static dyn Dialect) -> Loaded {
        self.named.get(files, &format!("dialect {uri}"), |files| compile(files, uri, Some(dialect)))
    }

    /// The schema that `build` makes. It runs again only when `version` changes for that `key`.
    pub fn built<T: Any + Clone + Send + Sync>(
        &self,
        key: &str,
        version: u64,
        build: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        let slot = {
            let mut built = lock(&self.built);
            let entry = built.entry((TypeId::of::<T>(), key.to_owned())).or_default();
            if entry.version != version {
                *entry = Built { version, ..Built::default() };
            }
            Arc::clone(&entry.value)
        };
        slot.get_or_init(|| Some(Arc::new(build()?))).as_ref()?.downcast_ref().cloned()
    }

    pub(crate) fn inline(&self, files: &Files, schema: &Value) -> Loaded {
        let load = |files: &Files| {
            Schema::new(load::from_value(files, schema.clone()), Draft::Draft7, None)
        };
        self.named.get(files, &schema.to_string(), load)
    }

    /// Every schema in the catalogue. There are none if downloads are off.
    pub fn catalog_entries(&self, files: &Files) -> Vec<CatalogEntry> {
        self.catalog(files).map(|catalog| catalog.entries().cloned().collect()).unwrap_or_default()
    }

    pub(crate) fn catalog(&self, files: &Files) -> Option<Arc<Catalog>> {
        let url = self.catalog_url.as_ref()?;
        self.catalog.get(files, &(), |files| {
            let loaded = files.download(url, &load::parse);
            *lock(&self.catalog_error) = loaded.as_ref().err().cloned();
            Some(Arc::new(Catalog::new(&loaded.ok()?.value)))
        })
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
    /// A schema that refers to nothing outside itself.
    pub fn standalone(root: Value, draft: Draft) -> Loaded {
        let bundle = Bundle { files: vec![(ROOT.to_owned(), root)], ..Bundle::default() };
        Schema::new(bundle, draft, None)
    }

    fn new(bundle: Bundle, draft: Draft, dialect: Option<&'static dyn Dialect>) -> Loaded {
        let Bundle { files, first_gap, has_deprecations } = bundle;
        let builder = Registry::new().retriever(NoReferences);
        let resource =
            |(uri, value): (String, Value)| (uri, draft.detect(&value).create_resource(value));
        let registry = builder.draft(draft).extend(files.into_iter().map(resource));
        let registry =
            registry.and_then(|builder| builder.prepare()).map_err(|error| match error {
                referencing::Error::Unretrievable { source, .. } => source.to_string(),
                other => format!("{other}; correct the schema"),
            })?;
        let (validator, patterns) = Default::default();
        Ok(Arc::new(Schema {
            registry,
            dialect,
            first_gap,
            has_deprecations,
            draft,
            validator,
            patterns,
        }))
    }

    pub(crate) fn validator(&self) -> Result<&Validator, LoadError> {
        let build = || {
            let options =
                jsonschema::options().with_draft(self.draft).with_registry(&self.registry);
            formats::add_to(options.offline())
                .with_keyword(meter::KEYWORD, meter::compile)
                .with_pattern_options(
                    PatternOptions::fancy_regex().backtrack_limit(meter::MAX_BACKTRACKS),
                )
                .should_validate_formats(self.dialect.is_none())
                .build(&json!({"$ref": ROOT}))
                .map_err(|error| format!("{error}; correct the schema"))
        };
        self.validator.get_or_init(build).as_ref().map_err(|cause| cause.clone().into())
    }

    /// `None` if the pattern cannot be read, or takes too long.
    pub(crate) fn matches(&self, pattern: &str, text: &str) -> Option<bool> {
        let mut patterns = lock(&self.patterns);
        if !patterns.contains_key(pattern) {
            patterns.insert(pattern.to_owned(), Regex::new(pattern).ok());
        }
        patterns[pattern].as_ref()?.is_match(text).ok()
    }
}

fn compile(files: &Files, uri: &str, dialect: Option<&'static dyn Dialect>) -> Loaded {
    load::from_uri(files, uri)
        .and_then(|bundle| Schema::new(bundle, Draft::Draft7, dialect))
        .inspect_err(|cause| tracing::info!(uri, %cause, "cannot load a schema"))
}

struct NoReferences;

impl Retrieve for NoReferences {
    fn retrieve(
        &self,
        uri: &Uri<String>,
    ) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        Err(format!("it may not refer to {uri} in that way; correct the schema").into())
    }
}

//! How an open document is read, and the caches that all its versions share.

use std::{
    path::Path,
    sync::{Arc, Mutex, atomic::AtomicBool},
};

use base::{
    Files, Format, LanguageName,
    files::{Dependencies, Recorded},
    text::Source,
};
use ide::{folds::FoldCache, outline::Outline};
use lint::{Policy, SemanticCache, StructuralCache};
use lsp_types::Uri;
use schema::Chooser;
use semi_index::Text;
use workspace::{
    config::{Config, ConfigError},
    language::{Detected, Hint, detect},
    yamllint::StyleConfig,
};

use super::{
    from_proto,
    session::{Environment, Session},
    settings::{Feature, Yamllint},
};

/// It is replaced when the settings or any of its `dependencies` change.
pub(super) struct OpenFile {
    /// As the client wrote it, since the client knows the document by that spelling.
    pub(super) uri: Uri,
    /// The URI itself, if that names no file.
    pub(super) path: Arc<Path>,
    pub(super) language_id: String,
    /// `None` if nothing tells the language.
    pub(super) detected: Option<Detected>,
    pub(super) config: Arc<Config>,
    /// The rules of `config`, and the style rules that the settings ask for.
    pub(super) policy: Policy,
    /// What was read to find `config`, `policy` and `detected`.
    pub(super) dependencies: Dependencies,
    pub(super) environment: Arc<Environment>,
    pub(super) structural_cache: Mutex<StructuralCache>,
    /// A check may hold it during a download, so the next one waits without taking a thread.
    pub(super) semantic_cache: Arc<tokio::sync::Mutex<SemanticCache>>,
    /// The latest that was asked for, of whichever version.
    pub(super) outline: Mutex<Option<Arc<Outline>>>,
    pub(super) fold_cache: Mutex<FoldCache>,
    pub(super) has_shown_outline_limit: AtomicBool,
}

/// A file's configuration and language.
pub(super) struct Identification {
    config: Arc<Config>,
    policy: Policy,
    pub(super) detected: Option<Detected>,
    /// A configuration with a mistake counts as none, and a grammar with one as no language.
    error: Option<ConfigError>,
}

pub(super) fn identify(session: &Session, path: &Path, hint: Hint) -> Recorded<Identification> {
    Files::new(session.view(&[])).record(|files| {
        let (config, config_error) = match session.workspace.config(files, path) {
            Ok(config) => (config, None),
            Err(error) => (Arc::default(), Some(error)),
        };
        let (style, style_error) = match style(&session.environment(), files, &config, path) {
            Ok(style) => (style, None),
            Err(error) => (None, Some(error)),
        };
        let policy = config.policy(path, !path.is_absolute(), style.as_ref());
        match detect(files, &config, path, hint) {
            Ok(detected) => {
                Identification { config, policy, detected, error: config_error.or(style_error) }
            }
            Err(error) => Identification { config, policy, detected: None, error: Some(error) },
        }
    })
}

/// The yamllint configuration that the editor's setting gives the file at `path`.
fn style(
    environment: &Environment,
    files: &Files,
    config: &Config,
    path: &Path,
) -> Result<Option<StyleConfig>, ConfigError> {
    let folder = path.parent().filter(|folder| folder.is_absolute()).unwrap_or(&environment.root);
    match &environment.settings.yamllint {
        _ if config.settles_style() => Ok(None),
        Yamllint::File(file) if !file.as_os_str().is_empty() => {
            StyleConfig::load(files, Some(file), &environment.root).map(Some)
        }
        Yamllint::Switch(true) => StyleConfig::load(files, None, folder).map(Some),
        _ => Ok(None),
    }
}

impl OpenFile {
    pub(super) fn load(session: &Session, uri: Uri, language_id: String) -> Arc<OpenFile> {
        let path: Arc<Path> =
            from_proto::path(&uri).unwrap_or_else(|| uri.to_string().into()).into();
        let hint = LanguageName::from_editor_id(&language_id).map_or(Hint::None, Hint::Editor);
        let Recorded { value, dependencies } = identify(session, &path, hint);
        let Identification { config, policy, detected, error } = value;
        match &detected {
            Some(Detected { name, reason, .. }) => {
                tracing::info!(?path, "read as {name}, chosen by {reason}");
            }
            None => tracing::info!(?path, language_id, "not read, since its language is unknown"),
        }
        if let Some(error) = error {
            session.config_errors.show(session, error, &dependencies);
        }
        session.outside_change.notify_one();
        Arc::new(OpenFile {
            uri,
            path,
            language_id,
            detected,
            config,
            policy,
            dependencies,
            environment: session.environment(),
            structural_cache: Mutex::default(),
            semantic_cache: Arc::default(),
            outline: Mutex::default(),
            fold_cache: Mutex::default(),
            has_shown_outline_limit: AtomicBool::new(false),
        })
    }

    pub(super) fn allows(&self, feature: Feature) -> bool {
        let language = self.detected.as_ref().map_or("", |detected| detected.name);
        self.environment.settings.allows(feature, language)
    }

    pub(super) fn is_checked(&self) -> bool {
        self.detected.is_some()
            && self.allows(Feature::Diagnostics)
            && !self.config.excludes(&self.path, false)
    }

    pub(super) fn max_bytes(&self) -> usize {
        self.environment.settings.limits.file_megabytes.min(2047) << 20
    }

    /// The format, if `text` is to be read at all.
    pub(super) fn format_for(&self, text: &Source) -> Option<&Format> {
        let detected = self.detected.as_ref().filter(|_| text.len() <= self.max_bytes())?;
        Some(&detected.format)
    }

    pub(super) fn chooser(&self) -> Chooser<'_> {
        Chooser {
            store: &self.environment.store,
            forced: None,
            project_mappings: &self.config.schemas,
            editor_mappings: &self.environment.schema_mappings,
            sources: domains::SCHEMA_SOURCES,
            default_folder: &self.environment.root,
        }
    }
}

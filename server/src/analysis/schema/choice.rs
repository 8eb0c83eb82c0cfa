//! Which schema a document has.

use std::{
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use semi_index::{Cursor, Language};
use serde_json::Value;

use super::{Store, kubernetes, store::Loaded};
use crate::{
    analysis::{
        Document,
        kubernetes::Identity,
        navigation::{Files, distance},
    },
    config::Globs,
    files,
};

/// How much of the text above a document is searched for a modeline.
const MAX_HEAD: usize = 64 << 10;

/// A schema as a setting names it.
#[derive(Clone, Debug)]
pub(crate) enum Named {
    Uri(String),
    Inline(Value),
    /// By `apiVersion` and `kind`, as without any setting.
    Kubernetes,
}

#[derive(Clone, Debug)]
pub(crate) struct Mapping {
    /// For paths below `root`, which are matched from there.
    pub(crate) globs: Globs,
    pub(crate) root: PathBuf,
    pub(crate) schema: Named,
}

/// Gives the files in which to look for CustomResourceDefinitions, when first needed.
pub(crate) type Definitions<'a> = &'a dyn Fn(&mut dyn FnMut(&Files<'_>));

#[derive(Clone, Copy)]
pub(crate) struct Chooser<'a> {
    pub(crate) store: &'a Store,
    /// Wins over all else.
    pub(crate) forced: Option<&'a Named>,
    /// Those of semi-ls.toml, then the editor's.
    pub(crate) mappings: [&'a [Mapping]; 2],
    pub(crate) definitions: Definitions<'a>,
}

/// A node, and the schema that it should meet.
pub(super) struct Choice<'d> {
    pub(super) root: Cursor<'d>,
    pub(super) schema: Loaded,
    /// What the schema is called, and where to say that it cannot be had.
    pub(super) name: String,
    pub(super) origin: Range<usize>,
}

/// What `name`, a path or an address, means in `folder`.
pub(crate) fn locator(name: &str, folder: &Path) -> Named {
    let (file, fragment) = name.split_at(name.find('#').unwrap_or(name.len()));
    // The meta-schemas are built in, but only under their exact addresses.
    let meta = file
        .strip_prefix("http")
        .and_then(|rest| rest.trim_start_matches('s').strip_prefix("://json-schema.org/"));
    match file.split_once(':') {
        _ if meta == Some("schema") => Named::Uri("http://json-schema.org/draft-07/schema".into()),
        _ if meta.is_some() => {
            let path = meta.unwrap_or_default();
            Named::Uri(format!(
                "http{}://json-schema.org/{path}",
                if path.starts_with("draft/") { "s" } else { "" }
            ))
        }
        _ if name.eq_ignore_ascii_case("kubernetes") => Named::Kubernetes,
        Some((scheme, _))
            if scheme.len() > 1
                && scheme.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') =>
        {
            Named::Uri(name.replace(' ', "%20"))
        }
        _ => Named::Uri(files::uri::from_path(&files::absolute(&folder.join(file))) + fragment),
    }
}

impl Chooser<'_> {
    /// For one document of a file. A Kubernetes list has a choice for each item.
    pub(super) fn choose<'d>(&self, file: &'d Document, document: Cursor<'d>) -> Vec<Choice<'d>> {
        let Some(root) = document.first_child().filter(|root| !root.range().is_empty()) else {
            return Vec::new();
        };
        let first_char =
            root.start()..file.text().skip(root.start() + 1, |byte| byte & 0xc0 == 0x80);
        let stated = stated_in(file, document, root)
            .map(|(name, range)| (locator(&name, file.folder().unwrap_or(Path::new("."))), range));
        let (named, origin) = match (self.forced, &stated) {
            (None, Some((named, range))) => (Some(named), range.clone()),
            (forced, _) => (forced.or_else(|| self.mapped(&file.path)), first_char),
        };
        let choice = |name: &str, schema: Option<Loaded>| {
            Some(Choice { root, schema: schema?, name: name.to_owned(), origin: origin.clone() })
        };
        let objects = if matches!(named, None | Some(Named::Kubernetes)) {
            Identity::all_in(root)
        } else {
            Vec::new()
        };
        let mut choices: Vec<_> = objects
            .iter()
            .filter_map(|(root, identity)| self.for_object(file, *root, identity))
            .collect();
        choices.extend(match named {
            Some(Named::Uri(uri)) => choice(uri, self.store.at(uri)),
            Some(Named::Inline(schema)) => choice("in the settings", self.store.inline(schema)),
            None if choices.is_empty() && file.language() != Language::Helm => {
                self.store.in_catalog(&file.path).and_then(|url| choice(url, self.store.at(url)))
            }
            _ => None,
        });
        choices
    }

    /// Whether a file may have a schema that its text does not hint at.
    pub(crate) fn knows(&self, path: &Path) -> bool {
        self.forced.is_some()
            || self.mapped(path).is_some()
            || self.store.in_catalog(path).is_some()
    }

    fn mapped(&self, path: &Path) -> Option<&Named> {
        let matches = |mapping: &&Mapping| {
            mapping.globs.matches(path.strip_prefix(&mapping.root).unwrap_or(path))
        };
        self.mappings
            .iter()
            .find_map(|mappings| mappings.iter().rfind(matches))
            .map(|mapping| &mapping.schema)
    }

    fn for_object<'d>(
        &self,
        file: &'d Document,
        root: Cursor<'d>,
        identity: &Identity<'_>,
    ) -> Option<Choice<'d>> {
        // SOPS has replaced the values, and takes its own key out before the cluster sees it.
        if root.get("sops").is_some() {
            return None;
        }
        let key = format!("{} {}", identity.api_version, identity.kind);
        let schema = match kubernetes::is_built_in(&key) {
            true => self.store.once(&key, || kubernetes::built_in(&key)),
            false => self.custom(file, identity, &key),
        };
        let origin = root.get("kind").map_or(root.start()..root.start(), Cursor::range);
        Some(Choice { root, schema: schema?, name: format!("of {}", identity.kind), origin })
    }

    /// From the nearest definition of the kind.
    fn custom(&self, file: &Document, identity: &Identity<'_>, key: &str) -> Option<Loaded> {
        let (group, version) =
            identity.api_version.split_once('/').filter(|(group, _)| group.contains('.'))?;
        let mut loaded = None;
        (self.definitions)(&mut |files| {
            let mut nearest: Option<(_, Arc<Path>, usize)> = None;
            files.each_definition(file, &mut |path, object| {
                let candidate = object
                    .defines(group, &identity.kind)
                    .then(|| (distance(&file.path, path), Arc::clone(path), object.range.start));
                nearest = nearest.take().into_iter().chain(candidate).min();
            });
            let Some((_, path, offset)) = nearest else { return };
            let is_here = file.path == path
                && file.summary().definitions().any(|object| object.range.start == offset);
            let open = files.open.iter().find(|open| open.path == path);
            let open = if is_here { Some(file) } else { open };
            let load = |holder: &Document| {
                let name = holder
                    .index
                    .locate_offset(offset)
                    .filter(|_| holder.language() != Language::Helm)?;
                kubernetes::custom(
                    name.ancestors().find(|&node| Identity::of(node).is_some())?,
                    version,
                )
            };
            loaded = match open {
                Some(open) => self.store.latest(
                    &format!("{key} {}", path.display()),
                    hash_around(open, offset),
                    || load(open),
                ),
                None => self.store.once(&format!("{key} {} {offset}", path.display()), || {
                    load(&files.document(&path, Language::Yaml)?)
                }),
            };
        });
        loaded
    }
}

/// A hash of the document at `offset`.
fn hash_around(file: &Document, offset: usize) -> u64 {
    file.index.locate_offset(offset).map_or(0, |node| file.text().hash(node.document().range()))
}

/// The modeline above a document's value, or a JSON file's `$schema`.
fn stated_in(
    file: &Document,
    document: Cursor<'_>,
    root: Cursor<'_>,
) -> Option<(String, Range<usize>)> {
    if file.language().is_json() {
        let (_, value) = root.entries().take(64).find(|(key, _)| key.key_text() == "$schema")?;
        return Some((value.value().filter(|name| !name.is_empty())?.into_owned(), value.range()));
    }
    let start = document
        .previous_sibling()
        .map_or(0, |before| before.range().end)
        .max(root.start().saturating_sub(MAX_HEAD));
    let head = file.text().string(start..root.start());
    head.match_indices("$schema").find_map(|(at, word)| {
        let lead = head[..at].rsplit(['\n', '\r']).next()?.rsplit_once('#')?.1.trim();
        let rest = head[at + word.len()..]
            .strip_prefix(['=', ':'])
            .filter(|_| matches!(lead, "yaml-language-server:" | "semi-ls:" | ""))?;
        let rest = rest.trim_start_matches(' ');
        let name = rest.split_whitespace().next().filter(|name| rest.starts_with(name))?;
        let name_start = start + head.len() - rest.len();
        Some((name.to_owned(), name_start..name_start + name.len()))
    })
}

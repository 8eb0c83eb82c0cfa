//! The SchemaStore catalogue: schemas by file name.

use std::{cmp::Reverse, path::Path, sync::OnceLock};

use base::Globs;
use serde_json::Value;

/// Words that any program may use for its files and folders, each also with a final `s`. A pattern
/// with no other word does not tell which program reads a file.
const GENERIC_WORDS: &str = "accelerator action admin api app application arc azure block bom bricks build \
    bundle cat catalog change changelog character chart clean cluster cms codegen collection column command \
    component conf config configuration content contract contribute copy curation cv cycle data db def default \
    dev docker ecosystem env environment extension feed field flow func function generator global grammar \
    handler host index info input inventory job json json5 jsonc kind layout libraries library list local macro main \
    manifest message meta metadata migration mixin mock model module op option output overlay page part patch \
    pattern permission pipeline playbook plugin policies policy pricing problem prod profile project prompt \
    proxies recipe requirement resolution resource resume routing rule scenario schema script server service \
    setting site slice spec src step stub submission task technique template test theme tool type up user value \
    var vault vcs vector version watch workflow yaml yml";

#[derive(Debug, Default)]
pub(crate) struct Catalog(Vec<(CatalogEntry, Vec<Pattern>)>);

#[derive(Clone, Debug)]
pub struct CatalogEntry {
    pub name: String,
    pub description: String,
    pub url: String,
}

#[derive(Debug)]
struct Pattern {
    text: String,
    /// Compiled on first use, since compiling every pattern takes longer than a whole run.
    globs: OnceLock<Globs>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Match<'a> {
    pub(crate) url: &'a str,
    /// Whether the file's name is generic, or is claimed by another schema too.
    pub(crate) is_guess: bool,
}

impl Catalog {
    pub(crate) fn new(catalog: &Value) -> Catalog {
        let entry = |schema: &Value| {
            let text = |key| schema[key].as_str().unwrap_or_default().to_owned();
            let entry = CatalogEntry {
                name: text("name"),
                description: text("description"),
                url: text("url"),
            };
            let patterns =
                schema["fileMatch"].as_array().into_iter().flatten().filter_map(Value::as_str);
            // A pattern for every YAML or JSON file would bring false findings.
            let patterns = patterns
                .filter(|text| {
                    !["*.yaml", "*.yml", "*.json"].contains(&text.trim_start_matches("**/"))
                })
                .map(|text| Pattern { text: text.to_lowercase(), globs: OnceLock::new() });
            entry.url.starts_with("http").then(|| (entry, patterns.collect()))
        };
        Catalog(catalog["schemas"].as_array().into_iter().flatten().filter_map(entry).collect())
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &CatalogEntry> {
        self.0.iter().map(|(entry, _)| entry)
    }

    /// The schema with the most telling pattern for `path`.
    pub(crate) fn find(&self, path: &Path) -> Option<Match<'_>> {
        let name = path.to_string_lossy().to_lowercase().replace('\\', "/");
        let mut found = Vec::new();
        for (entry, patterns) in &self.0 {
            let matching = || patterns.iter().filter(|pattern| pattern.matches(&name, path));
            if !matching().any(Pattern::excludes) {
                found.extend(matching().map(|pattern| (pattern.rank(), &*entry.url)));
            }
        }
        found.sort_by_key(|&(rank, _)| Reverse(rank));
        let &(best, url) = found.first()?;
        let is_contested = found.iter().any(|&(rank, other)| rank == best && other != url);
        Some(Match { url, is_guess: is_contested || !best.is_distinctive })
    }
}

/// How much a pattern says about a file. The greater rank wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_distinctive: bool,
    named_folders: usize,
    has_exact_name: bool,
}

impl Pattern {
    fn excludes(&self) -> bool {
        self.text.starts_with('!') && !self.text.starts_with("!(")
    }

    /// `name` is `path` in lower case.
    fn matches(&self, name: &str, path: &Path) -> bool {
        let glob = &self.text[usize::from(self.excludes())..];
        let tail = glob.rsplit(['*', '?', ']', '}', ')']).next().unwrap_or_default();
        name.ends_with(tail)
            && self.globs.get_or_init(|| Globs::floating([glob]).unwrap_or_default()).matches(path)
    }

    fn rank(&self) -> Rank {
        let is_generic = |word: &str| {
            let singular = word.strip_suffix('s').unwrap_or(word);
            word.len() < 3
                || GENERIC_WORDS.split(' ').any(|generic| generic == word || generic == singular)
        };
        let (folders, name) = self.text.rsplit_once('/').unwrap_or(("", &self.text));
        Rank {
            is_distinctive: !self.text.split(|c: char| !c.is_alphanumeric()).all(is_generic),
            named_folders: folders
                .split('/')
                .filter(|folder| folder.contains(char::is_alphanumeric))
                .count(),
            has_exact_name: !name.contains('*'),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn generic_and_contested_names_are_guesses() {
        let schemas = [
            ("web", json!(["manifest.json", "**/tasks/*.yml"])),
            ("kiln", json!(["kiln.yml", ".clayrc.json"])),
            ("clay", json!([".clayrc.json", "*.glaze.yml", "!old.glaze.yml"])),
            ("forge", json!(["**/.forge/jobs/*.yml"])),
        ];
        let schemas =
            schemas.map(|(name, globs)| json!({"url": format!("http:{name}"), "fileMatch": globs}));
        let catalog = Catalog::new(&json!({"schemas": schemas}));
        let cases = [
            ("/a/manifest.json", Some(("web", true))),
            ("/a/tasks/b.yml", Some(("web", true))),
            ("/a/tasks/kiln.yml", Some(("kiln", false))),
            ("/a/.forge/jobs/kiln.yml", Some(("forge", false))),
            ("/a/.clayrc.json", Some(("kiln", true))),
            ("/a/new.glaze.yml", Some(("clay", false))),
            ("/a/old.glaze.yml", None),
        ];
        for (path, expected) in cases {
            let found = catalog.find(path.as_ref());
            assert_eq!(found.map(|found| (&found.url[5..], found.is_guess)), expected, "{path}");
        }
    }
}

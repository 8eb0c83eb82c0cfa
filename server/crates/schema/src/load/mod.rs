//! Reads the files that a schema is made of, and rewrites them into what a strict validator takes.
//!
//! Each `$ref` becomes a JSON Pointer into the place that its file really came from. One that leads
//! nowhere becomes a [gap](GAP), so that the rest of the schema still applies.

mod part;
mod patterns;
mod repair;

use std::collections::HashMap;

use base::{
    Files,
    files::{Download, LoadError},
    is_breaking, json,
    text::{Source, Unit, clip},
    uri,
};
use part::{Part, Reference};
use percent_encoding::percent_decode_str;
use semi_index::{Index, Language};
use serde_json::{Value, json};

use crate::{address, store::ROOT};

/// How many files one schema may be made of.
const MAX_PARTS: usize = 200;

/// A schema `{"not": {GAP: true}}` stands for one that is missing. Nothing meets it, so it cannot
/// make a second branch of a `oneOf` hold, and its own error is not reported.
pub(crate) const GAP: &str = "x-semi-ls-gap";

/// The key of the keywords that stood beside a `$ref`. Their errors are only warnings.
pub(crate) const BESIDE_REF: &str = "x-semi-ls-beside-ref";

/// A schema that refers to nothing outside itself but the meta-schemas.
#[derive(Default)]
pub(crate) struct Bundle {
    /// By address. One is [`ROOT`].
    pub(crate) files: Vec<(String, Value)>,
    /// Why the first part that is missing cannot be had.
    pub(crate) first_gap: Option<LoadError>,
    pub(crate) has_deprecations: bool,
}

struct Loader<'a> {
    files: &'a Files,
    parts: Vec<Part>,
    /// The position in `parts` for each address that has been tried.
    tried: HashMap<String, Result<usize, LoadError>>,
}

/// The schema at `uri`, which may have a fragment.
pub(crate) fn from_uri(files: &Files, uri: &str) -> Result<Bundle, LoadError> {
    let mut loader = Loader::new(files, json!({"$ref": uri}));
    let file = address::resolve(ROOT, uri).ok_or_else(|| malformed(uri))?;
    if address::meta_schema(&file).is_none() {
        loader.load(&file)?;
    }
    Ok(loader.finish())
}

pub(crate) fn from_value(files: &Files, schema: Value) -> Bundle {
    Loader::new(files, schema).finish()
}

/// Returns true if `text` is a regular expression in JavaScript or in a close relative.
pub(crate) fn is_pattern(text: &str) -> bool {
    fancy_regex::Expr::parse_tree(text).is_ok() || patterns::usable(text).is_some()
}

impl Loader<'_> {
    fn new(files: &Files, root: Value) -> Loader<'_> {
        Loader { files, parts: vec![Part::new(ROOT.to_owned(), root)], tried: HashMap::new() }
    }

    fn finish(mut self) -> Bundle {
        let mut first_gap = None;
        while let Some(from) = self.parts.iter().position(|part| !part.references.is_empty()) {
            for reference in std::mem::take(&mut self.parts[from].references) {
                let target = self.resolve(from, &reference);
                let Part { location, value, .. } = &mut self.parts[from];
                let is_old_draft =
                    value.get("$schema").is_some_and(|draft| draft == address::DRAFT_7);
                let holder = value.pointer_mut(&reference.holder);
                let Some(Value::Object(holder)) = holder else { continue };
                match target {
                    Ok(target) => {
                        holder.insert("$ref".into(), target.into());
                        if is_old_draft {
                            repair::apply_beside_ref(
                                holder,
                                &address::with_pointer(location, &reference.holder),
                            );
                        }
                    }
                    Err(cause) => {
                        holder.shift_remove("$ref");
                        holder.insert("not".into(), json!({GAP: true}));
                        if !address::is_editor_internal(&reference.written) {
                            first_gap.get_or_insert(within(&reference.written, cause));
                        }
                    }
                }
            }
        }
        let has_deprecations = self.parts.iter().any(|part| part.has_deprecations);
        let files = self.parts.into_iter().map(|part| (part.location, part.value)).collect();
        Bundle { files, first_gap, has_deprecations }
    }

    /// The new value for a `$ref` of the part at position `from`.
    fn resolve(&mut self, from: usize, reference: &Reference) -> Result<String, LoadError> {
        let (file, fragment) = address::split(&reference.written);
        let name = match file {
            "" => reference.base.clone(),
            _ => address::resolve(&reference.base, file).ok_or_else(|| malformed(file))?,
        };
        let own = Some(from).filter(|&from| self.parts[from].named.contains_key(&name));
        let to = match (own, address::meta_schema(&name)) {
            (Some(own), _) => own,
            (None, Some(meta_schema)) => return Ok(format!("{meta_schema}#{fragment}")),
            (None, None) => self.find(from, &name, file)?,
        };
        let part = &mut self.parts[to];
        let resource = if part.named.contains_key(&name) { name } else { part.id.clone() };
        let decoded = percent_decode_str(fragment).decode_utf8_lossy();
        let candidates = [
            Some(format!("{}{decoded}", part.named[&resource])),
            part.named.get(&format!("{resource}#{decoded}")).cloned(),
            // Many generators put an `$id` on every definition, and still count from the file's root.
            Some(decoded.to_string()),
            Some(format!("/{decoded}")),
            Some(fragment.to_owned()),
        ];
        let is_anchor = !decoded.is_empty() && !decoded.starts_with('/');
        let pointer = candidates
            .into_iter()
            .skip(is_anchor.into())
            .flatten()
            .find(|pointer| part.visit(pointer));
        let pointer = pointer.ok_or_else(|| "nothing is there; correct the schema".to_owned())?;
        Ok(address::with_pointer(&part.location, &pointer))
    }

    /// The part for `name`, which the part at `from` refers to as `written`. A file beside that part
    /// wins over the address that its `$id` suggests, which often is only a name.
    fn find(&mut self, from: usize, name: &str, written: &str) -> Result<usize, LoadError> {
        let Part { location, id, .. } = &self.parts[from];
        let is_remote = location.starts_with("http");
        let id_folder = &id[..id.rfind('/').map_or(id.len(), |slash| slash + 1)];
        let relative = match name.strip_prefix(id_folder) {
            _ if !written.contains(':') => Some(written),
            rest => rest.filter(|_| !is_remote),
        };
        let beside = relative.and_then(|relative| address::resolve(location, relative));
        let with_extension =
            beside.as_ref().filter(|_| !is_remote).map(|beside| format!("{beside}.json"));
        let is_allowed = |uri: &str| !is_remote || uri::to_path(uri).is_none();
        for uri in [beside, with_extension].into_iter().flatten().filter(|uri| is_allowed(uri)) {
            if let Ok(found) = self.load(&uri) {
                return Ok(found);
            }
        }
        if !is_allowed(name) {
            return Err("a downloaded schema may not refer to local files".to_owned().into());
        }
        let loaded = self.parts.iter().position(|part| part.named.contains_key(name));
        loaded.map_or_else(|| self.load(name), Ok)
    }

    fn load(&mut self, uri: &str) -> Result<usize, LoadError> {
        if let Some(known) = self.tried.get(uri) {
            return known.clone();
        }
        let position = self.read(uri).map(|Download { url, value }| {
            self.parts.iter().position(|part| part.location == url).unwrap_or_else(|| {
                self.parts.push(Part::new(url, value));
                self.parts.len() - 1
            })
        });
        self.tried.insert(uri.to_owned(), position.clone());
        position
    }

    fn read(&self, uri: &str) -> Result<Download, LoadError> {
        if self.parts.len() > MAX_PARTS || self.tried.len() > 3 * MAX_PARTS {
            return Err(format!("a schema may be made of at most {MAX_PARTS} files").into());
        }
        match uri::to_path(uri) {
            Some(path) => {
                let text =
                    self.files.read(&path).map_err(|error| format!("{error}; check the path"))?;
                Ok(Download { url: uri.to_owned(), value: parse(text)? })
            }
            None if uri.starts_with("http") => self.files.download(uri, &parse),
            None => Err("only files and http addresses are read".to_owned().into()),
        }
    }
}

fn malformed(uri: &str) -> LoadError {
    format!("`{}` is not a valid address", clip(uri, 200)).into()
}

fn within(reference: &str, cause: LoadError) -> LoadError {
    match cause {
        LoadError::Failed(cause) => {
            format!("it refers to {}: {cause}", clip(reference, 200)).into()
        }
        LoadError::DownloadsOff => cause,
    }
}

/// A schema may be JSON, with comments or not, or YAML.
pub(crate) fn parse(text: Vec<u8>) -> Result<Value, String> {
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

//! What a setting, a flag or a modeline means when it names a schema.

use std::path::Path;

use base::{paths, uri};
use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::address;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Locator {
    /// A path or an address. `written` may also be a [keyword](crate::SchemaSource::keyword).
    Named {
        written: String,
        uri: String,
    },
    Inline(Value),
}

impl Locator {
    /// A relative path in `name` starts from `folder`, which is absolute.
    pub fn new(name: &str, folder: &Path) -> Locator {
        let (file, fragment) = name.split_at(name.find('#').unwrap_or(name.len()));
        let uri = match address::meta_schema(file) {
            Some(uri) => uri.to_owned(),
            None if has_scheme(file) => name.replace(' ', "%20"),
            None => uri::from_path(&paths::normalize(&folder.join(file))) + fragment,
        };
        Locator::Named { written: name.to_owned(), uri }
    }

    /// Like [`Locator::new`], for a name within a file. That is a URI reference, so `%20` is a blank.
    pub fn stated(name: &str, folder: &Path) -> Locator {
        if has_scheme(name) {
            return Locator::new(name, folder);
        }
        Locator::new(&percent_decode_str(name).decode_utf8_lossy(), folder)
    }

    /// Returns true if other sources of schemas are to be tried in place of this one.
    pub(crate) fn is_passed_over(&self) -> bool {
        matches!(self, Locator::Named { uri, .. } if address::is_editor_internal(uri))
    }
}

/// A single letter before the colon is a Windows drive.
fn has_scheme(name: &str) -> bool {
    name.split_once(':').is_some_and(|(scheme, _)| {
        scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
    })
}

//! What a setting, a flag or a modeline means when it names a schema.

use std::path::Path;

use base::{paths, uri};
use serde_json::Value;

#[derive(Clone, Debug)]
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
        let uri = match meta_schema(file) {
            Some(uri) => uri,
            None if has_scheme(file) => name.replace(' ', "%20"),
            None => uri::from_path(&paths::normalize(&folder.join(file))) + fragment,
        };
        Locator::Named { written: name.to_owned(), uri }
    }
}

/// The meta-schemas are built in, but only under their exact addresses, which people misquote.
fn meta_schema(address: &str) -> Option<String> {
    let path = address
        .strip_prefix("http")?
        .trim_start_matches('s')
        .strip_prefix("://json-schema.org/")?;
    Some(match path {
        "schema" => "http://json-schema.org/draft-07/schema".to_owned(),
        _ if path.starts_with("draft/") => format!("https://json-schema.org/{path}"),
        _ => format!("http://json-schema.org/{path}"),
    })
}

/// A single letter before the colon is a Windows drive.
fn has_scheme(name: &str) -> bool {
    name.split_once(':').is_some_and(|(scheme, _)| {
        scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
    })
}

//! URIs as people write them, with characters that ought to be escaped.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const ILLEGAL_IN_FRAGMENT: &AsciiSet = &ILLEGAL.add(b'%').add(b'#').add(b'[').add(b']');

/// The absolute form of `reference`, without a fragment. `None` if either is no URI.
pub fn resolve(base: &str, reference: &str) -> Option<String> {
    let escaped = |uri| utf8_percent_encode(split(uri).0, ILLEGAL).to_string();
    let base = referencing::uri::from_str(&escaped(base)).ok()?;
    Some(referencing::uri::resolve_against(&base.borrow(), &escaped(reference)).ok()?.into_string())
}

/// The parts before and after `#`.
pub(crate) fn split(uri: &str) -> (&str, &str) {
    uri.split_once('#').unwrap_or((uri, ""))
}

/// The reference to `pointer` in the document at `uri`.
pub(crate) fn with_pointer(uri: &str, pointer: &str) -> String {
    format!("{uri}#{}", utf8_percent_encode(pointer, ILLEGAL_IN_FRAGMENT))
}

/// The meta-schemas are built in, but only under their exact addresses, which people misquote.
pub(crate) fn meta_schema(address: &str) -> Option<&'static str> {
    let rest = split(address).0.strip_prefix("http")?.trim_start_matches('s');
    let path = rest.strip_prefix("://json-schema.org/")?;
    Some(match path.trim_end_matches('/').trim_end_matches(".json") {
        "draft-04/schema" => "http://json-schema.org/draft-04/schema",
        "draft-06/schema" => "http://json-schema.org/draft-06/schema",
        "schema" | "draft-07/schema" => DRAFT_7,
        "draft/2019-09/schema" => "https://json-schema.org/draft/2019-09/schema",
        "draft/2020-12/schema" => "https://json-schema.org/draft/2020-12/schema",
        _ => return None,
    })
}

pub(crate) const DRAFT_7: &str = "http://json-schema.org/draft-07/schema";

/// Returns true for a schema that only VS Code itself can supply.
pub(crate) fn is_editor_internal(uri: &str) -> bool {
    uri.starts_with("vscode:") || uri.starts_with("vscode-") && uri.contains("://")
}

//! The addresses and the names of files in a document.

use std::ops::Range;

use base::{Document, Files, uri, writing::unquoted};
use schema::{Locator, modeline};
use semi_index::Text;

const MAX_LINKS: usize = 2000;
const MAX_LENGTH: usize = 2048;
/// A larger text is not searched for links.
const MAX_BYTES: usize = 32 << 20;

#[derive(Debug, PartialEq, Eq)]
pub struct Link {
    pub range: Range<usize>,
    pub uri: String,
}

/// In the order of the text.
pub fn links(files: &Files, document: &Document) -> Vec<Link> {
    if !document.is_data() || document.text().len() > MAX_BYTES {
        return Vec::new();
    }
    let text = document.text().read(0..usize::MAX);
    let starts = memchr::memmem::find_iter(&text, "http");
    let mut links: Vec<_> =
        starts.filter_map(|start| address(&text, start)).take(MAX_LINKS).collect();
    for stated in modeline::all(document) {
        let Some(Locator::Named { uri, .. }) =
            document.folder().map(|folder| Locator::stated(&stated.name, folder))
        else {
            continue;
        };
        if uri::to_path(uri.split('#').next().unwrap_or_default())
            .is_some_and(|path| files.is_file(&path))
        {
            links.push(Link { range: unquoted(document, stated.range), uri });
        }
    }
    let to_files =
        domains::ALL.iter().flat_map(|domain| domain.file_links(files, document)).take(MAX_LINKS);
    links.extend(to_files.map(|link| Link {
        range: unquoted(document, link.range),
        uri: uri::from_path(&link.path),
    }));
    links.sort_by_key(|link| link.range.start);
    links.dedup_by(|own, previous| own.range.start < previous.range.end);
    links
}

/// The address that starts at `start`, without the punctuation of the text around it.
fn address(text: &[u8], start: usize) -> Option<Link> {
    let rest = &text[start..text.len().min(start + MAX_LENGTH)];
    let host = ["http://", "https://"]
        .into_iter()
        .find(|scheme| rest.starts_with(scheme.as_bytes()))?
        .len();
    let mut depth = 0;
    let belongs = |&&byte: &&u8| {
        depth += i32::from(byte == b'(' || byte == b'[') - i32::from(byte == b')' || byte == b']');
        depth >= 0 && byte.is_ascii_graphic() && !b"\"'`<>\\{}|^".contains(&byte)
    };
    let length = rest.iter().take_while(belongs).count();
    let address =
        std::str::from_utf8(&rest[..length]).ok()?.trim_end_matches(['.', ',', ':', ';', '!', '?']);
    // An address with a variable in it leads nowhere.
    let is_whole =
        length < MAX_LENGTH && rest.get(length) != Some(&b'{') && !address.contains("$(");
    (is_whole && address.get(host..)?.starts_with(|c: char| c.is_ascii_alphanumeric()))
        .then(|| Link { range: start..start + address.len(), uri: address.to_owned() })
}

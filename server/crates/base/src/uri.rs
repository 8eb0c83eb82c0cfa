//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A relative path gives a relative reference.
pub fn from_path(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let bytes: Vec<_> =
        bytes.map(|&byte| if cfg!(windows) && byte == b'\\' { b'/' } else { byte }).collect();
    let encoded = percent_encode(&bytes, ESCAPED).to_string();
    match &bytes[..] {
        _ if !path.is_absolute() => encoded,
        [b'/', b'/', ..] if cfg!(windows) => format!("file:{encoded}"),
        [b'/', ..] => format!("file://{encoded}"),
        _ => format!("file:///{}", encoded.replacen("%3A", ":", 1)),
    }
}

/// `None` for any other scheme. Every spelling of one file's URI gives the same path.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest =
        uri.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("file:")).map(|_| &uri[5..])?;
    let local = rest
        .strip_prefix("//localhost")
        .or_else(|| rest.strip_prefix("//"))
        .filter(|path| path.starts_with('/'));
    let mut path = percent_decode_str(local.unwrap_or(rest)).decode_utf8_lossy().into_owned();
    if matches!(path.as_bytes(), [b'/', drive, b':', ..] if drive.is_ascii_alphabetic()) {
        path[1..2].make_ascii_uppercase();
        path.drain(..usize::from(cfg!(windows)));
    }
    Some(path.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_file_agree() {
        assert_eq!(to_path("file:///c%3A/a%20b.yaml"), to_path("FILE://localhost/C:/a b.yaml"));
        assert_eq!(to_path("untitled:Untitled-1"), None);
        let path = std::env::temp_dir().join("é #1 50%.yaml");
        assert_eq!(to_path(&from_path(&path)), Some(path));
        assert_eq!(from_path(Path::new("a:b/c d")), "a%3Ab/c%20d");
    }
}

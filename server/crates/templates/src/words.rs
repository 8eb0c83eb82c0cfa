//! The words in an action's code.

/// The functions and keywords in `code`: its names that are not fields, variables or quoted.
pub(crate) fn functions(code: &str) -> impl Iterator<Item = &str> {
    let unquoted = code.split('"').step_by(2);
    let names = unquoted.flat_map(|part| part.split(|c| !is_name(c) && !matches!(c, '.' | '$')));
    names.filter(|name| !name.is_empty() && !name.contains(['.', '$']))
}

/// Whether `word` is one of the words that the names in `code` are made of, in any case.
/// `kubeVersion` and `kube_version` hold "version", and `conversion` does not.
pub(crate) fn mentions(code: &str, word: &str) -> bool {
    let lower = code.to_ascii_lowercase();
    lower.match_indices(word).any(|(start, _)| {
        let (bytes, end) = (code.as_bytes(), start + word.len());
        let end = end + usize::from(bytes.get(end) == Some(&b's'));
        let starts_word = start == 0
            || !bytes[start - 1].is_ascii_alphabetic()
            || bytes[start].is_ascii_uppercase();
        starts_word && !bytes.get(end).is_some_and(u8::is_ascii_lowercase)
    })
}

fn is_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_words_count() {
        let has_version = |code| mentions(code, "version");
        assert!(
            [".Values.kubeVersionOverride", "APIVersions.Has", "k8s_version"].map(has_version)
                == [true; 3]
        );
        assert!([".Values.conversion", ".Values.versioning"].map(has_version) == [false; 2]);
        let code = r#"{{ include "indent" $indent.a .indent | nindent 2 }}"#;
        assert_eq!(functions(code).collect::<Vec<_>>(), ["include", "nindent", "2"]);
    }
}

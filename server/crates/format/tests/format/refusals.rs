//! Texts that are left as they are.

use semi_index::Language;
use semi_ls_format::{Error, Options, format};

fn error(text: &str, language: Language) -> Error {
    format(text, language, &Options::default()).unwrap_err()
}

/// Runs `test` with as much stack as the binary gives its threads.
fn with_stack(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_broken_text_is_refused_at_its_mistake() {
    assert!(matches!(
        error("a: 1\nb: \"x\\q\"\n", Language::Yaml),
        Error::Syntax { offset: 10, .. }
    ));
    assert!(matches!(error("[1,]", Language::Json), Error::Syntax { offset: 2, .. }));
}

#[test]
fn a_template_is_refused_even_if_it_is_valid_yaml() {
    assert_eq!(error("name:   {{ name }}\n", Language::Yaml), Error::Template { offset: 8 });
    assert_eq!(error("a:   1\n", Language::Helm), Error::Template { offset: 0 });
    assert_eq!(error("a,b\n", Language::Csv), Error::Language);
}

#[test]
fn a_result_with_another_meaning_is_refused() {
    // Without its indentation, this scalar would be a document's marker.
    assert_eq!(error(" ---", Language::Yaml), Error::Unsafe { offset: 1 });
}

#[test]
fn the_deepest_nesting_is_formatted_and_a_deeper_one_is_refused() {
    with_stack(|| {
        let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
        for language in [Language::Yaml, Language::Json] {
            let text = nested(2000);
            let new = format(&text, language, &Options::default()).unwrap();
            assert_eq!(new.split_whitespace().collect::<String>().replace(',', ""), text);
            assert!(matches!(error(&nested(100_000), language), Error::Syntax { .. }));
        }
    });
}

#[test]
fn a_text_that_indentation_would_blow_up_is_refused() {
    with_stack(|| {
        let text = "[".repeat(2000) + &"null,".repeat(20_000) + "0" + &"]".repeat(2000);
        assert_eq!(error(&text, Language::Json), Error::TooDeep);
    });
}

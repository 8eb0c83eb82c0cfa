//! The JSON oracle accepts what serde_json does, and recovers from the rest.
#![no_main]

use semi_index::{Index, Language};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    for language in [Language::Json, Language::Jsonc, Language::JsonLines] {
        semi_ls_fuzz::check_oracle(text, language.into());
    }
    let unmarked = str::from_utf8(text).map(|text| text.strip_prefix('\u{feff}').unwrap_or(text));
    let is_valid =
        unmarked.is_ok_and(|text| serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok());
    assert_eq!(Index::build(text, Language::Json).is_ok(), is_valid);
});

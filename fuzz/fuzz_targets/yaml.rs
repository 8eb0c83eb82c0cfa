//! The YAML oracle, alone and under Helm's mask.
#![no_main]

use semi_index::Language;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    semi_ls_fuzz::check_oracle(text, Language::Yaml.into());
    if text.windows(2).any(|pair| pair == b"{{") {
        semi_ls_fuzz::check_oracle(text, Language::Helm.into());
    }
});

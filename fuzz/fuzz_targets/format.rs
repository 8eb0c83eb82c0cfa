//! Formatting keeps the meaning and every comment, and formatting twice changes nothing. The first
//! bytes choose the language and the options.
#![no_main]

extern crate format as semi_ls_format;

#[path = "../../server/crates/format/tests/format/checks.rs"]
mod checks;

use semi_index::Language::*;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [language, low, high, text @ ..] = input else { return };
    let Ok(text) = std::str::from_utf8(text) else { return };
    let language =
        [Yaml, Yaml, Yaml, Yaml, Yaml, Json, Jsonc, JsonLines][usize::from(language % 8)];
    // A text that is refused is left as it is, which loses nothing.
    let _ = checks::check(text, language, &checks::options(u16::from_le_bytes([*low, *high])));
});

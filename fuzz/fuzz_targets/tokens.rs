//! Tokens of a whole text, of a range and the parts of an edited index, and of a stream. The first
//! bytes choose the language, the sizes and the edit.
#![no_main]

use semi_index::{Language::*, Options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [language, size, at, counts, rest @ ..] = input else { return };
    let [language, size, at, counts] = [language, size, at, counts].map(|&byte| usize::from(byte));
    let options = Options::new([Yaml, Yaml, Helm, Json, Jsonc, JsonLines, Csv, Tsv][language % 8]);
    let options = options.lookahead([usize::MAX, 16, 40, 100][language / 8 % 4]);
    let (insert, text) = rest.split_at(rest.len().min(counts % 8));
    semi_ls_fuzz::check_tokens(text, options, 1 + size % 80, at..at + counts / 8, insert);
});

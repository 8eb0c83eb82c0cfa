//! The table oracle reads what it accepts as the csv crate does.
#![no_main]

use semi_index::{Index, Language, Options};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    semi_ls_fuzz::check_oracle(text, Language::Csv.into());
    semi_ls_fuzz::check_oracle(text, Options::new(Language::Tsv).skip_blank_rows());
    if let Ok(index) = Index::build(text, Language::Csv) {
        let fields = |row: semi_index::Cursor<'_>| {
            row.children().map(|field| field.key_text().into_owned()).collect()
        };
        let found: Vec<Vec<String>> = index.rows().map(fields).collect();
        let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text);
        assert_eq!(reader.into_records().map(Result::unwrap).collect::<Vec<_>>(), found);
    }
});

//! The grammar reader, and the interpreter on what it accepts. A NUL parts grammar from text.
#![no_main]

use semi_index::{Grammar, Index};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (source, text) = input.split_once('\0').unwrap_or((input, ""));
    let grammar = match Grammar::new(source) {
        Ok(grammar) => grammar,
        Err(error) => {
            assert!(source.get(error.range()).is_some());
            Grammar::builtin(if source.len() % 2 == 0 { "ini" } else { "env" }).unwrap()
        }
    };
    let index = Index::from_grammar(text, &grammar, &|| false).unwrap();
    semi_ls_fuzz::check_tree(&index);
    assert!(grammar.to_xml(text).is_err() || index.problems().next().is_none());
});

//! The lexer of each template dialect, and all that reads its actions. The first bytes choose the
//! dialect, the language that it renders, and an edit.
#![no_main]

use base::{Cancel, Format, Syntax, text::Source};
use ide::folds::{FoldCache, folds};
use lint::Policy;
use semi_index::{Language, TemplateDialect::*};
use semi_ls_fuzz::{check_equality, check_oracle, findings, parse};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, size, at, counts, rest @ ..] = input else { return };
    let [choice, size, at, counts] = [choice, size, at, counts].map(|&byte| usize::from(byte));
    let dialect = [Go, Go, Jinja, Erb, Handlebars, Placeholders][choice % 6];
    let syntax = match (choice % 6, choice / 6 % 3) {
        (0, _) => Language::Helm.into(),
        (_, 0) => Syntax { language: Language::Json, dialect: Some(dialect) },
        _ => Syntax { language: Language::Yaml, dialect: Some(dialect) },
    };
    let (insert, text) = rest.split_at(rest.len().min(counts % 8));
    check_oracle(text, syntax.options());
    check_equality(text, syntax.options(), 1 + size % 80, at, counts / 8, insert);

    let document = parse(Source::flat(text), &Format::Data(syntax, None));
    let actions = document.index.actions();
    assert!(actions.windows(2).all(|pair| pair[0].end <= pair[1].start));
    findings(&document, &Policy::default());
    folds(&document, usize::MAX, &mut FoldCache::default(), &Cancel::default()).unwrap();
    ide::outline::locate(&document, at.min(text.len()));
});

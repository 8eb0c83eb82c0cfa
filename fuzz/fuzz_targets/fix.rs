//! `--fix` breaks no text and reaches an end, and the fixes of style alone keep the meaning. The first
//! bytes choose the language and the style rules.
#![no_main]

#[path = "../../server/src/fixing.rs"]
mod fixing;

use base::{Document, Severity, is_breaking, text::Source};
use lint::{Policy, rules, style};
use semi_index::Language::*;
use semi_ls_fuzz::{findings, parse};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, a, b, c, text @ ..] = input else { return };
    let Ok(text) = std::str::from_utf8(text) else { return };
    let format =
        [Yaml, Yaml, Yaml, Yaml, Yaml, Json, Jsonc, JsonLines][usize::from(choice % 8)].into();
    let (is_only_style, mut bits) = (choice & 8 != 0, u32::from_le_bytes([*a, *b, *c, 0]));
    let mut policy = Policy::default();
    for rule in rules::all() {
        if style::is_style(rule) {
            policy.set(rule, (bits & 1 == 1).then_some(Severity::Warning));
            bits >>= 1;
        } else if is_only_style {
            policy.set(rule, None);
        }
    }
    let mut fixer = fixing::Fixer {
        parse: &|text| parse(text, &format),
        findings: &mut |document| Ok(findings(document, &policy)),
    };
    let Some((fixed, count)) = fixer.fix(text).unwrap() else { return };
    let [old, new] = [text, &fixed.text].map(|text| parse(Source::flat(text), &format));
    let problems = |document: &Document| document.index.problems().filter(is_breaking).count();
    assert!(count > 0 && problems(&new) <= problems(&old), "{:?}", fixed.text);
    assert!(!is_only_style || style::meaning::is_same(&old, &new), "{:?}", fixed.text);
    if let Some((again, _)) = fixer.fix(&fixed.text).unwrap() {
        panic!("{:?} is fixed again, to {:?}", fixed.text, again.text);
    }
});

//! Random grammars against a naive count of derivations.

use std::collections::HashMap;

use proptest::{collection::vec, prelude::*};
use semi_index::Grammar;

use crate::support::{config, is_ambiguous};

const RULES: usize = 3;

#[derive(Clone, Debug)]
enum Expr {
    Empty,
    Set(&'static str),
    Rule(usize),
    Then(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Optional(Box<Expr>),
    Star(Box<Expr>),
    Separated(Box<Expr>, Box<Expr>),
}

/// The derivations of each span of a text, counted up to two. Spans with none are absent.
type Counts = HashMap<(usize, usize), u8>;

proptest! {
    #![proptest_config(config())]

    #[test]
    fn matches_and_ambiguity_agree(
        rules in vec(expr(), RULES),
        texts in vec("[xé]{0,6}", 16),
    ) {
        let source = rules.iter().enumerate().map(|(n, rule)| format!("r{n}: {}. ", write(rule)));
        let source: String = source.collect();
        let grammar = Grammar::new(&source).unwrap();
        for text in texts {
            let xml = grammar.to_xml(&text).ok();
            let found = xml.as_deref().map_or(0, |xml| 1 + u8::from(is_ambiguous(xml)));
            prop_assert_eq!(found, derivations(&rules, &text), "{} on {:?}", source, text);
            if let Some(xml) = xml {
                let document = roxmltree::Document::parse(&xml).unwrap();
                let texts = document.descendants().filter(|node| node.is_text());
                prop_assert_eq!(texts.filter_map(|node| node.text()).collect::<String>(), text);
            }
        }
    }
}

fn expr() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        1 => Just(Expr::Empty),
        4 => proptest::sample::select(&["x", "é", "xé"][..]).prop_map(Expr::Set),
        3 => (0..RULES).prop_map(Expr::Rule),
    ];
    leaf.prop_recursive(3, 16, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        let pair = (inner.clone(), inner.clone());
        prop_oneof![
            4 => pair.clone().prop_map(|(a, b)| Expr::Then(a, b)),
            3 => pair.clone().prop_map(|(a, b)| Expr::Or(a, b)),
            1 => inner.clone().prop_map(Expr::Optional),
            1 => inner.prop_map(Expr::Star),
            1 => pair.prop_map(|(a, b)| Expr::Separated(a, b)),
        ]
    })
}

fn write(expr: &Expr) -> String {
    match expr {
        Expr::Empty => "()".into(),
        Expr::Set(members) => format!("['{members}']"),
        Expr::Rule(n) => format!("r{n}"),
        Expr::Then(a, b) => format!("({}, {})", write(a), write(b)),
        Expr::Or(a, b) => format!("({}; {})", write(a), write(b)),
        Expr::Optional(a) => format!("({}?)", write(a)),
        Expr::Star(a) => format!("({}*)", write(a)),
        Expr::Separated(a, b) => format!("({}++{})", write(a), write(b)),
    }
}

fn derivations(rules: &[Expr], text: &str) -> u8 {
    let text: Vec<char> = text.chars().collect();
    let counts = fixed_point(vec![Counts::new(); RULES], |known| {
        rules.iter().map(|rule| count(rule, known, &text)).collect()
    });
    counts[0].get(&(0, text.len())).copied().unwrap_or(0)
}

fn count(expr: &Expr, rules: &[Counts], text: &[char]) -> Counts {
    let of = |expr| count(expr, rules, text);
    let empty = || (0..=text.len()).map(|at| ((at, at), 1)).collect::<Counts>();
    let repeat = |first: Counts, more: Counts| {
        fixed_point(Counts::new(), |known| or(first.clone(), then(known, &more)))
    };
    match expr {
        Expr::Empty => empty(),
        Expr::Set(members) => {
            let places = (0..text.len()).filter(|&at| members.contains(text[at]));
            places.map(|at| ((at, at + 1), 1)).collect()
        }
        Expr::Rule(n) => rules[*n].clone(),
        Expr::Then(a, b) => then(&of(a), &of(b)),
        Expr::Or(a, b) => or(of(a), of(b)),
        Expr::Optional(a) => or(of(a), empty()),
        Expr::Star(a) => repeat(empty(), of(a)),
        Expr::Separated(a, b) => repeat(of(a), then(&of(b), &of(a))),
    }
}

fn then(first: &Counts, second: &Counts) -> Counts {
    let joined = first.iter().flat_map(|(&(start, middle), &a)| {
        let rest = second.iter().filter(move |(span, _)| span.0 == middle);
        rest.map(move |(&(_, end), &b)| ((start, end), a * b))
    });
    or(Counts::new(), joined)
}

fn or(mut counts: Counts, more: impl IntoIterator<Item = ((usize, usize), u8)>) -> Counts {
    for (span, count) in more {
        let sum = counts.entry(span).or_default();
        *sum = (*sum + count).min(2);
    }
    counts
}

fn fixed_point<T: PartialEq>(mut known: T, step: impl Fn(&T) -> T) -> T {
    loop {
        let next = step(&known);
        if next == known {
            return known;
        }
        known = next;
    }
}

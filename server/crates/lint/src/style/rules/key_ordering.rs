use std::sync::Arc;

use base::{
    Finding, Rule,
    rule::{
        Accepts, Check, Example, Literal, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
    text::clip,
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "key-ordering",
    explanation: "\
        A key sorts before an earlier key of its mapping, by code point. With a `locale`, case \
        matters only between keys that are otherwise equal.",
    example: Example::yaml("size: 2\nlid: shut\n", "lid: shut\nsize: 2\n"),
    options: &[
        RuleOption::patterns("ignored-keys"),
        RuleOption { name: "locale", default: Literal::Word(""), accepts: &[Accepts::Text] },
    ],
    checks: &[&Check::Style(start)],
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct KeyOrdering {
    options: Arc<Options>,
    folds_case: bool,
    /// For each open collection: the greatest key so far, or `None` if it is a sequence.
    open: Vec<Option<String>>,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    let folds_case = !matches!(options.word("locale").split('.').next(), Some("" | "C" | "POSIX"));
    Box::new(KeyOrdering { options: Arc::clone(options), folds_case, open: Vec::new() })
}

impl StyleCheck for KeyOrdering {
    fn reads(&self) -> &'static [Input] {
        &[Input::AllLexemes]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        match site.own.role {
            Role::BlockMapping | Role::OpenBrace => self.open.push(Some(String::new())),
            Role::BlockSequence | Role::OpenBracket => self.open.push(None),
            Role::BlockEnd | Role::CloseBrace | Role::CloseBracket => drop(self.open.pop()),
            Role::Scalar if site.previous.role == Role::Key => findings.extend(self.key(site)),
            _ => {}
        }
    }
}

impl KeyOrdering {
    fn key(&mut self, site: &Site<'_>) -> Option<Finding> {
        let (greatest, key) = (self.open.last_mut()?.as_mut()?, site.value(site.own));
        if self.options.matches("ignored-keys", &key) {
            return None;
        }
        let order = match self.folds_case {
            // Lower case comes first among equals, which is the reverse of code points.
            true => {
                key.to_lowercase().cmp(&greatest.to_lowercase()).then(greatest.as_str().cmp(&key))
            }
            false => (*key).cmp(greatest),
        };
        if order.is_ge() {
            (*key).clone_into(greatest);
            return None;
        }
        let message =
            format!("expected the key `{}` before `{}`", clip(&key, 80), clip(greatest, 80));
        Some(Finding::new(&RULE, site.own.range(), message))
    }
}

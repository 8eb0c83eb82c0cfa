use std::sync::Arc;

use base::{
    Finding, Fix, Rule, Suggestion,
    rule::{
        Accepts, Check, Evidence, Example, Literal, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
};
use semi_index::Style;

use crate::style::{
    self,
    scalars::{can_be_plain, is_string},
};

pub static RULE: Rule = Rule {
    name: "quoted-strings",
    explanation: "\
        A string lacks quotes, has the wrong kind, or has quotes that it does not need. Strings \
        that match `extra-required` need quotes, and those that match `extra-allowed` may keep \
        them. `allow-quoted-quotes` permits the other kind around a string that holds the right \
        kind. Block scalars and scalars with a `!!` tag are not checked.",
    example: Example::yaml("lid: shut\n", "lid: \"shut\"\n"),
    options: &[
        RuleOption {
            name: "quote-type",
            default: Literal::Word("any"),
            accepts: &[
                Accepts::Word("any"),
                Accepts::Word("single"),
                Accepts::Word("double"),
                Accepts::Word("consistent"),
            ],
        },
        RuleOption {
            name: "required",
            default: Literal::Bool(true),
            accepts: &[Accepts::Bool, Accepts::Word("only-when-needed")],
        },
        RuleOption::patterns("extra-required"),
        RuleOption::patterns("extra-allowed"),
        RuleOption::flag("allow-quoted-quotes", false),
        RuleOption::flag("check-keys", false),
    ],
    conflict: Some(conflict),
    checks: &[&Check::Style(start)],
    evidence: Evidence::OwnText,
    ..style::RULE
};

#[derive(Clone, Copy, PartialEq)]
enum Required {
    Always,
    Never,
    WhenNeeded,
}

#[derive(Clone, PartialEq)]
struct QuotedStrings {
    options: Arc<Options>,
    required: Required,
    checks_keys: bool,
    /// `None` if any will do, or if the first quoted string is to decide.
    quotes: Option<Style>,
    flow_depth: usize,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    let quotes = match options.word("quote-type") {
        "single" => Some(Style::SingleQuoted),
        "double" => Some(Style::DoubleQuoted),
        _ => None,
    };
    Box::new(QuotedStrings {
        options: Arc::clone(options),
        required: required(options),
        checks_keys: options.flag("check-keys"),
        quotes,
        flow_depth: 0,
    })
}

fn required(options: &Options) -> Required {
    match options.word("required") {
        "only-when-needed" => Required::WhenNeeded,
        _ if options.flag("required") => Required::Always,
        _ => Required::Never,
    }
}

fn conflict(options: &Options) -> Option<&'static str> {
    let has = |name| options.words(name).next().is_some();
    match required(options) {
        Required::Always | Required::Never if has("extra-allowed") => {
            Some("`extra-allowed` needs `required: only-when-needed`")
        }
        Required::Always if has("extra-required") => {
            Some("`extra-required` cannot be used with `required: true`")
        }
        _ => None,
    }
}

impl StyleCheck for QuotedStrings {
    fn reads(&self) -> &'static [Input] {
        &[
            Input::Lexemes(Role::Scalar),
            Input::Lexemes(Role::OpenBrace),
            Input::Lexemes(Role::OpenBracket),
            Input::Lexemes(Role::CloseBrace),
            Input::Lexemes(Role::CloseBracket),
        ]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        match site.own.role {
            Role::OpenBrace | Role::OpenBracket => self.flow_depth += 1,
            Role::CloseBrace | Role::CloseBracket => {
                self.flow_depth = self.flow_depth.saturating_sub(1)
            }
            _ if self.is_checked(site) => findings.extend(self.scalar(site)),
            _ => {}
        }
    }
}

impl QuotedStrings {
    fn is_checked(&self, site: &Site<'_>) -> bool {
        match site.previous.role {
            _ if site.own.is_block_scalar() => false,
            Role::Key => self.checks_keys,
            Role::Tag => !site.written(site.previous).starts_with(b"!!"),
            role => matches!(role, Role::Dash | Role::Comma | Role::OpenBracket | Role::Colon),
        }
    }

    fn scalar(&mut self, site: &Site<'_>) -> Option<Finding> {
        let (style, value) = (site.own.style?, site.value(site.own));
        let is_extra = |name| self.options.matches(name, &value);
        let (message, wanted) = if style == Style::Plain {
            if !is_string(&value)
                || self.required != Required::Always && !is_extra("extra-required")
            {
                return None;
            }
            ("expected quotes around this string", self.quotes.unwrap_or(Style::DoubleQuoted))
        } else if self.required == Required::WhenNeeded && !self.needs_quotes(site, &value) {
            if is_extra("extra-required") || is_extra("extra-allowed") {
                return None;
            }
            ("this string needs no quotes", Style::Plain)
        } else {
            if self.options.word("quote-type") == "consistent" {
                self.quotes.get_or_insert(style);
            }
            let wanted = self.quotes.filter(|&wanted| wanted != style)?;
            let (quote, message) = match wanted {
                Style::SingleQuoted => ('\'', "expected single quotes around this string"),
                _ => ('"', "expected double quotes around this string"),
            };
            if self.options.flag("allow-quoted-quotes") && value.contains(quote) {
                return None;
            }
            (message, wanted)
        };
        Some(
            Finding::new(&RULE, site.own.range(), message)
                .with_suggestion(rewrite(site, &value, wanted)),
        )
    }

    fn needs_quotes(&self, site: &Site<'_>, value: &str) -> bool {
        let escapes_line_break = site.own.style == Some(Style::DoubleQuoted)
            && site.written(site.own).windows(2).any(|pair| matches!(pair, b"\\\n" | b"\\\r"));
        escapes_line_break || !is_string(value) || !can_be_plain(value, self.flow_depth > 0)
    }
}

/// The scalar in another style. Tools differ on what is a string without quotes, so adding or
/// removing them is certain only for a text that none takes for a number, a boolean or a null.
fn rewrite(site: &Site<'_>, value: &str, style: Style) -> Option<Suggestion> {
    let (title, text) = match style {
        _ if site.own.end_line > site.own.line || value.contains(char::is_control) => return None,
        Style::Plain => ("Remove the quotes", value.to_owned()),
        Style::SingleQuoted => ("Use single quotes", format!("'{}'", value.replace('\'', "''"))),
        _ => ("Use double quotes", serde_json::Value::from(value).to_string()),
    };
    let keeps_quotes = style != Style::Plain && site.own.style != Some(Style::Plain);
    let is_word = base::json::typed(value).is_none() && !matches!(value, "y" | "Y" | "n" | "N");
    let is_certain = keeps_quotes || is_word && site.previous.role != Role::Tag;
    Some(Suggestion { fix: Fix { title: title.into(), range: site.own.range(), text }, is_certain })
}

//! The names of the rules, and how much each matters. `docs/rules.md` describes them.

use std::{fmt, str::FromStr};

use crate::analysis::text::{printable, suggest};

macro_rules! rules {
    ($($rule:ident $name:literal $default:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Rule {
            $($rule,)*
        }

        impl Rule {
            pub(crate) const ALL: &[Rule] = &[$(Rule::$rule,)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Rule::$rule => $name,)*
                }
            }

            /// `None` if it is off unless configured.
            pub(crate) fn default_severity(self) -> Option<Severity> {
                use Severity::*;
                match self {
                    $(Rule::$rule => $default,)*
                }
            }
        }
    };
}

rules! {
    Syntax "syntax" Some(Error),
    UnderIndented "under-indented" Some(Warning),
    DuplicateKey "duplicate-key" Some(Error),
    RepeatedMergeKey "repeated-merge-key" Some(Warning),
    InvalidMerge "invalid-merge" Some(Warning),
    UndefinedAlias "undefined-alias" Some(Error),
    UnusedAnchor "unused-anchor" Some(Hint),
    MergeConflict "merge-conflict" Some(Error),
    Encoding "encoding" Some(Error),
    Limit "limit" Some(Error),
    AmbiguousBoolean "ambiguous-boolean" None,
    AmbiguousNumber "ambiguous-number" None,
    RaggedRow "ragged-row" Some(Error),
    StrayQuote "stray-quote" Some(Warning),
    RepeatedColumn "repeated-column" Some(Warning),
    AmbiguousTable "ambiguous-table" Some(Warning),
    Schema "schema" Some(Error),
    MissingVolume "k8s-missing-volume" Some(Error),
    SelectorMismatch "k8s-selector-mismatch" Some(Error),
    DuplicateName "k8s-duplicate-name" Some(Error),
    UnknownPort "k8s-unknown-port" Some(Warning),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    /// Shown only in the editor.
    Hint,
    Warning,
    Error,
}

/// The user's choices. For each rule that has one: its severity, or `None` for off.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Policy([Option<Option<Severity>>; Rule::ALL.len()]);

impl Policy {
    pub(crate) fn set(&mut self, rule: Rule, severity: Option<Severity>) {
        self.0[rule as usize] = Some(severity);
    }

    pub(crate) fn chosen(&self, rule: Rule) -> Option<Severity> {
        self.0[rule as usize].flatten()
    }

    pub(crate) fn is_on(&self, rule: Rule) -> bool {
        self.0[rule as usize].unwrap_or(rule.default_severity()).is_some()
    }

    /// Switches off what only the editor shows.
    pub(crate) fn drop_hints(&mut self) {
        for &rule in Rule::ALL {
            if rule == Rule::UnusedAnchor || self.chosen(rule) == Some(Severity::Hint) {
                self.set(rule, self.chosen(rule).filter(|&severity| severity > Severity::Hint));
            }
        }
    }
}

impl FromStr for Rule {
    type Err = String;

    fn from_str(name: &str) -> Result<Rule, String> {
        Rule::ALL.iter().copied().find(|rule| rule.name() == name).ok_or_else(|| {
            format!(
                "unknown rule `{}`{}",
                printable(name),
                suggest(name, Rule::ALL.iter().map(|rule| rule.name()))
            )
        })
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Hint => "hint",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

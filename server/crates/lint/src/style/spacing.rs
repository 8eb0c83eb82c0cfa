//! Limits on the spaces between two lexemes, for the rules about punctuation.

use base::{
    Finding, Rule,
    rule::{Options, style::Lexeme},
};

/// `None` is no limit.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Spacing {
    pub(super) min: Option<usize>,
    pub(super) max: Option<usize>,
}

impl Spacing {
    pub(super) fn between(options: &Options, min: &str, max: &str) -> Spacing {
        Spacing { min: options.number(min), max: options.number(max) }
    }

    pub(super) fn at_most(options: &Options, max: &str) -> Spacing {
        Spacing { min: None, max: options.number(max) }
    }

    /// `place` completes "spaces …". Too many are reported at the last, and too few at `right`.
    #[inline]
    pub(super) fn check(
        self,
        rule: &'static Rule,
        (left, right): (&Lexeme, &Lexeme),
        place: &str,
    ) -> Option<Finding> {
        let found = left.gap_to(right)?;
        let (range, bound, wanted) = match (self.min, self.max) {
            (_, Some(max)) if found > max => (right.start - 1..right.start, "at most", max),
            (Some(min), _) if found < min => (right.start..right.end, "at least", min),
            _ => return None,
        };
        let expected = if wanted == 0 { "none".into() } else { format!("{bound} {wanted}") };
        let message = format!("{} {place}; expected {expected}", spaces(found));
        Some(Finding::new(rule, range, message).wanting(wanted))
    }
}

pub(super) fn spaces(count: usize) -> String {
    match count {
        0 => "no space".into(),
        1 => "1 space".into(),
        _ => format!("{count} spaces"),
    }
}

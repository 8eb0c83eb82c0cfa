//! Which rules are on, and how much each matters.

use base::{Rule, Severity, rule::Check};

use crate::rules;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Policy {
    /// The user's choices. `None` switches a rule off.
    choices: Vec<(&'static Rule, Option<Severity>)>,
    /// Whether comments that switch rules off have no effect.
    pub ignores_comments: bool,
}

impl Policy {
    pub fn set(&mut self, rule: &'static Rule, severity: Option<Severity>) {
        self.choices.retain(|&(known, _)| known != rule);
        self.choices.push((rule, severity));
    }

    /// The severity that the user gave to `rule`. It replaces that of each finding.
    pub fn chosen_severity(&self, rule: &Rule) -> Option<Severity> {
        self.choice(rule).flatten()
    }

    pub fn is_on(&self, rule: &Rule) -> bool {
        self.severity(rule).is_some()
    }

    /// Switches off the rules that only the editor shows.
    pub fn drop_hints(&mut self) {
        for rule in rules::all() {
            if self.severity(rule) == Some(Severity::Hint) {
                self.set(rule, None);
            }
        }
    }

    /// The checks of the rules that are on, each once.
    pub(crate) fn checks(&self) -> Vec<&'static Check> {
        let mut checks: Vec<&'static Check> = Vec::new();
        for &check in rules::all().filter(|rule| self.is_on(rule)).flat_map(|rule| rule.checks) {
            if !checks.iter().any(|&known| std::ptr::eq(known, check)) {
                checks.push(check);
            }
        }
        checks
    }

    fn severity(&self, rule: &Rule) -> Option<Severity> {
        self.choice(rule).unwrap_or(rule.severity)
    }

    fn choice(&self, rule: &Rule) -> Option<Option<Severity>> {
        self.choices.iter().find(|&&(known, _)| known == rule).map(|&(_, severity)| severity)
    }
}

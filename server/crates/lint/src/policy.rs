//! Which rules are on, and how much each matters.

use std::sync::Arc;

use base::{
    Rule, Severity,
    rule::{Check, Options},
};

use crate::{rules, style};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Policy {
    /// The user's choices. `None` switches a rule off.
    choices: Vec<(&'static Rule, Option<Severity>)>,
    options: Vec<(&'static Rule, Arc<Options>)>,
    /// Whether a rule may have any number of findings in one file.
    pub is_uncapped: bool,
    /// Whether comments that switch rules off have no effect.
    pub ignores_comments: bool,
}

impl Policy {
    pub fn set(&mut self, rule: &'static Rule, severity: Option<Severity>) {
        self.reset(rule);
        self.choices.push((rule, severity));
    }

    /// Gives `rule` its own severity again.
    pub fn reset(&mut self, rule: &Rule) {
        self.choices.retain(|&(known, _)| known != rule);
    }

    pub fn set_options(&mut self, rule: &'static Rule, options: Arc<Options>) {
        self.options.retain(|&(known, _)| known != rule);
        self.options.push((rule, options));
    }

    pub fn options(&self, rule: &Rule) -> Arc<Options> {
        let own = self.options.iter().find(|&&(known, _)| known == rule);
        own.map_or_else(|| Arc::new(Options::defaults(rule)), |(_, options)| Arc::clone(options))
    }

    /// Sets what the user has not chosen for `rule` already.
    pub fn set_default(&mut self, rule: &'static Rule, severity: Severity, options: &Arc<Options>) {
        if self.choice(rule).is_none() {
            self.choices.push((rule, Some(severity)));
        }
        if self.options.iter().all(|&(known, _)| known != rule) {
            self.options.push((rule, Arc::clone(options)));
        }
    }

    pub(crate) fn has_style(&self) -> bool {
        self.choices.iter().any(|(rule, severity)| severity.is_some() && style::is_style(rule))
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

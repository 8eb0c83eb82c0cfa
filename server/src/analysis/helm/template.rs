//! The actions of a template, and the branches that they make.

use std::ops::Range;

use crate::analysis::{
    Document,
    findings::{Finding, Rule},
    text::{Source, Unit, is_blank},
};

#[derive(Debug)]
pub(crate) struct Template {
    pub(super) text: Source,
    pub(super) actions: Vec<Action>,
    /// The first is the whole file. Each comes after its parent, and before its next sibling.
    branches: Vec<Branch>,
    /// Actions that are never closed, and blocks that do not balance.
    pub(crate) mistakes: Vec<Finding>,
    /// Whether the file is one that Helm renders as YAML.
    pub(super) is_manifest: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Action {
    pub(super) range: Range<usize>,
    pub(super) role: Role,
    pub(super) starts_line: bool,
    /// Whether it is no word of a line, and so may render whole lines.
    pub(super) stands_alone: bool,
    /// The branch of the text after it.
    branch: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Open,
    Define,
    Else,
    End,
    /// A comment, an assignment, or the like.
    Silent,
    Output,
}

#[derive(Clone, Copy, Debug)]
struct Branch {
    parent: usize,
    /// The last branch that is inside it.
    last: usize,
    is_in_define: bool,
    /// Whether it is one of several, or asks for a version: it may be meant for another API.
    is_alternative: bool,
}

impl Template {
    pub(in crate::analysis) fn of(document: &Document) -> Template {
        let text = document.text().clone();
        let is_manifest = !document
            .path
            .extension()
            .is_some_and(|extension| extension == "tpl" || extension == "txt");
        let whole =
            Branch { parent: 0, last: usize::MAX, is_in_define: false, is_alternative: false };
        let mut template = Template {
            text,
            actions: Vec::new(),
            branches: vec![whole],
            mistakes: Vec::new(),
            is_manifest,
        };
        let mut branch = 0;
        for range in document.index.actions() {
            let code = template.text.string(range.clone());
            let role = role(&code);
            if !code.ends_with("}}") || code.len() < 4 {
                template.mistakes.push(Finding::new(
                    Rule::Syntax,
                    range.start..range.start + 2,
                    "this action is never closed; expected `}}`",
                ));
            }
            if matches!(role, Role::Else | Role::End) && branch > 0 {
                template.branches[branch].last = template.branches.len() - 1;
                template.branches[branch].is_alternative |= role == Role::Else;
                branch = template.branches[branch].parent;
            }
            if matches!(role, Role::Open | Role::Define | Role::Else) {
                let is_in_define = role == Role::Define || template.branches[branch].is_in_define;
                let is_alternative = role == Role::Else
                    || ["ersion", "Capabilities", "semver"].iter().any(|word| code.contains(word));
                template.branches.push(Branch {
                    parent: branch,
                    last: usize::MAX,
                    is_in_define,
                    is_alternative,
                });
                branch = template.branches.len() - 1;
            }
            let starts_line = template.text.starts_line(range.start);
            let stands_alone = starts_line
                && b"\r\n#{".contains(&template.text.byte(template.text.skip(range.end, is_blank)));
            template.actions.push(Action { range, role, starts_line, stands_alone, branch });
        }
        if template.mistakes.is_empty() {
            template.mistakes = template.imbalance().into_iter().collect();
        }
        template
    }

    pub(crate) fn branch_at(&self, offset: usize) -> usize {
        self.actions_in(0..offset).last().map_or(0, |action| action.branch)
    }

    /// Whether the text at `outer` is rendered whenever that at `inner` is.
    pub(crate) fn implies(&self, inner: usize, outer: usize) -> bool {
        let outer = self.branch_at(outer);
        (outer..=self.branches[outer].last).contains(&self.branch_at(inner))
    }

    /// Whether any action touches `range`.
    pub(crate) fn touches(&self, range: Range<usize>) -> bool {
        !self.actions_in(range).is_empty()
    }

    /// Whether the actions in `range` are all words within values, so that its shape is fixed.
    pub(crate) fn has_fixed_shape(&self, range: Range<usize>) -> bool {
        let is_word = |action: &Action| {
            action.role == Role::Output
                && !action.stands_alone
                && !self.code(action).contains("indent")
        };
        self.actions_in(range).iter().all(is_word)
    }

    pub(super) fn is_in_alternative(&self, offset: usize) -> bool {
        let around = std::iter::successors(Some(self.branch_at(offset)), |&branch| {
            (branch > 0).then(|| self.branches[branch].parent)
        });
        around.into_iter().any(|branch| self.branches[branch].is_alternative)
    }

    pub(super) fn is_in_define(&self, offset: usize) -> bool {
        self.branches[self.branch_at(offset)].is_in_define
    }

    pub(super) fn actions_in(&self, range: Range<usize>) -> &[Action] {
        let from = self.actions.partition_point(|action| action.range.end <= range.start);
        &self.actions[from..from
            + self.actions[from..].partition_point(|action| action.range.start < range.end)]
    }

    pub(super) fn code(&self, action: &Action) -> std::borrow::Cow<'_, str> {
        self.text.string(action.range.clone())
    }

    /// The one action to blame if blocks do not balance. Columns tell which of several it is.
    fn imbalance(&self) -> Option<Finding> {
        let column = |action: &Action| {
            action.starts_line.then(|| self.text.position(action.range.start, Unit::Byte).column)
        };
        let (mut open, mut suspect) = (Vec::new(), None);
        for action in &self.actions {
            match (action.role, &open[..]) {
                (Role::Open | Role::Define, _) => open.push(action),
                (Role::Else | Role::End, []) => {
                    let message =
                        "no block is open here; expected an `if`, `range` or `with` before this";
                    return Some(Finding::new(Rule::Syntax, action.range.clone(), message));
                }
                (Role::End, blocks) => {
                    if let [.., outer, inner] = blocks
                        && column(action).is_some_and(|own| {
                            column(inner) > Some(own) && column(outer) == Some(own)
                        })
                    {
                        suspect.get_or_insert(*inner);
                    }
                    open.pop();
                }
                _ => {}
            }
        }
        let blamed = open.last().map(|&last| suspect.unwrap_or(last))?;
        Some(Finding::new(
            Rule::Syntax,
            blamed.range.clone(),
            "this block never ends; expected `{{ end }}`",
        ))
    }
}

fn role(action: &str) -> Role {
    let code = action.trim_start_matches(['{', '-']).trim_start();
    match code.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default() {
        "if" | "range" | "with" => Role::Open,
        "define" | "block" => Role::Define,
        "else" => Role::Else,
        "end" => Role::End,
        "break" | "continue" | "fail" => Role::Silent,
        _ if code.starts_with("/*") => Role::Silent,
        _ if code.starts_with('$')
            && code.split('"').next().is_some_and(|head| head.contains('=')) =>
        {
            Role::Silent
        }
        _ => Role::Output,
    }
}

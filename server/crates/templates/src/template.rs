//! The actions of a template, and the branches that they make.

use std::{ops::Range, sync::Arc};

use base::{
    Document,
    text::{Source, Unit, is_blank},
};
use semi_index::{ActionRole, Language};

#[derive(Debug)]
pub struct Template {
    pub(crate) text: Source,
    pub actions: Vec<Action>,
    /// In preorder. The first is the whole file.
    branches: Vec<Branch>,
    /// Actions that are never closed, and blocks that do not balance.
    pub mistakes: Vec<Mistake>,
    /// False for a file of helpers or prose, whose text is not rendered as data.
    pub(crate) renders_data: bool,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub range: Range<usize>,
    pub role: ActionRole,
    pub(crate) starts_line: bool,
    /// Whether the action has its line to itself, and so may render whole lines.
    pub(crate) stands_alone: bool,
    /// The branch that the text after the action is in.
    branch: usize,
}

/// A syntax error in the template language itself.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub range: Range<usize>,
    pub message: &'static str,
}

#[derive(Clone, Copy, Debug)]
struct Branch {
    parent: usize,
    /// The last branch that is nested in this one.
    last: usize,
    is_in_define: bool,
    /// Whether the branch has an `else` or tests a version, and so may be meant for another API.
    is_alternative: bool,
}

impl Template {
    /// `None` unless `document` is a template. It is computed once for each version of the text.
    pub fn of(document: &Document) -> Option<Arc<Template>> {
        if document.language() != Language::Helm {
            return None;
        }
        document.derived(|flat| Some(Template::new(flat)))
    }

    fn new(document: &Document) -> Template {
        let text = document.text().clone();
        let renders_data = !document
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
            renders_data,
        };
        let mut branch = 0;
        for range in document.index.actions() {
            let code = template.text.string(range.clone());
            let role = ActionRole::of(code.as_bytes());
            if !code.ends_with("}}") || code.len() < 4 {
                template.mistakes.push(Mistake {
                    range: range.start..range.start + 2,
                    message: "this action is never closed; expected `}}`",
                });
            }
            if matches!(role, ActionRole::Else | ActionRole::End) && branch > 0 {
                template.branches[branch].last = template.branches.len() - 1;
                template.branches[branch].is_alternative |= role == ActionRole::Else;
                branch = template.branches[branch].parent;
            }
            if matches!(role, ActionRole::Open | ActionRole::Define | ActionRole::Else) {
                let is_in_define =
                    role == ActionRole::Define || template.branches[branch].is_in_define;
                let is_alternative = role == ActionRole::Else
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

    pub fn branch_at(&self, offset: usize) -> usize {
        self.actions_in(0..offset).last().map_or(0, |action| action.branch)
    }

    /// Whether the text at `outer` is rendered whenever the text at `inner` is.
    pub fn implies(&self, inner: usize, outer: usize) -> bool {
        let outer = self.branch_at(outer);
        (outer..=self.branches[outer].last).contains(&self.branch_at(inner))
    }

    /// Whether any action touches `range`.
    pub fn touches(&self, range: Range<usize>) -> bool {
        !self.actions_in(range).is_empty()
    }

    pub(crate) fn is_in_alternative(&self, offset: usize) -> bool {
        let around = std::iter::successors(Some(self.branch_at(offset)), |&branch| {
            (branch > 0).then(|| self.branches[branch].parent)
        });
        around.into_iter().any(|branch| self.branches[branch].is_alternative)
    }

    pub(crate) fn is_in_define(&self, offset: usize) -> bool {
        self.branches[self.branch_at(offset)].is_in_define
    }

    pub(crate) fn actions_in(&self, range: Range<usize>) -> &[Action] {
        let from = self.actions.partition_point(|action| action.range.end <= range.start);
        &self.actions[from..from
            + self.actions[from..].partition_point(|action| action.range.start < range.end)]
    }

    /// The text of `action`, with its delimiters.
    pub fn code(&self, action: &Action) -> std::borrow::Cow<'_, str> {
        self.text.string(action.range.clone())
    }

    /// The one action to blame if blocks do not balance. Indentation tells which block lacks its end.
    fn imbalance(&self) -> Option<Mistake> {
        let column = |action: &Action| {
            action.starts_line.then(|| self.text.position(action.range.start, Unit::Byte).column)
        };
        let (mut open, mut suspect) = (Vec::new(), None);
        for action in &self.actions {
            match (action.role, &open[..]) {
                (ActionRole::Open | ActionRole::Define, _) => open.push(action),
                (ActionRole::Else | ActionRole::End, []) => {
                    let message =
                        "no block is open here; expected an `if`, `range` or `with` before this";
                    return Some(Mistake { range: action.range.clone(), message });
                }
                (ActionRole::End, blocks) => {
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
        Some(Mistake {
            range: blamed.range.clone(),
            message: "this block never ends; expected `{{ end }}`",
        })
    }
}

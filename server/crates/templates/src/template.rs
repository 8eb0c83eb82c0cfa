//! The actions of a template, and the branches that they make.

use std::{collections::HashMap, ops::Range, path::Path, sync::Arc};

use base::{
    Document, is_breaking,
    text::{Source, Unit, is_blank},
};
use semi_index::{ActionRole, Language, TemplateDialect, Text};

use crate::{selectors, words};

/// A branch whose condition has one of these words may be meant for another version of an API.
const VERSION_WORDS: [&str; 3] = ["version", "capabilities", "semver"];

#[derive(Debug)]
pub struct Template {
    pub(crate) text: Source,
    pub dialect: TemplateDialect,
    is_helm: bool,
    pub actions: Vec<Action>,
    /// In preorder. The first is the whole file.
    branches: Vec<Branch>,
    /// The lines that have a selector, each with a number that equal selectors share.
    selected_lines: Vec<(Range<usize>, usize)>,
    /// Actions that are never closed, and blocks that do not balance.
    pub mistakes: Vec<Mistake>,
    /// Whether the mistakes are certain. They are not if the dialect is a guess, or if its blocks
    /// are those of a programming language.
    pub(crate) has_known_blocks: bool,
    /// For JSON: where its first syntax error is.
    pub(crate) first_json_problem: Option<usize>,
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
    pub message: String,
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
        let dialect = document.index.template()?;
        document.derived(|flat| Some(Template::new(flat, dialect)))
    }

    fn new(document: &Document, dialect: TemplateDialect) -> Template {
        let text = document.text().clone();
        let whole =
            Branch { parent: 0, last: usize::MAX, is_in_define: false, is_alternative: false };
        let is_guess =
            document.named_index().is_some_and(|named| named.template() != Some(dialect));
        let first_problem = || document.index.problems().find(is_breaking);
        let mut template = Template {
            dialect,
            is_helm: document.language() == Language::Helm,
            actions: Vec::new(),
            branches: vec![whole],
            selected_lines: if dialect == TemplateDialect::Jinja {
                selected_lines(&text)
            } else {
                Vec::new()
            },
            mistakes: Vec::new(),
            has_known_blocks: !is_guess
                && !matches!(dialect, TemplateDialect::Erb | TemplateDialect::Placeholders),
            first_json_problem: (document.language().is_json())
                .then(|| first_problem().map_or(usize::MAX, |problem| problem.range().start)),
            renders_data: renders_data(&document.path, &text, dialect),
            text,
        };
        document.index.actions().into_iter().for_each(|range| template.push_action(range));
        if template.mistakes.is_empty() {
            template.mistakes = template.imbalance().into_iter().collect();
        }
        template
    }

    fn push_action(&mut self, range: Range<usize>) {
        let code = self.text.string(range.clone());
        let role = self.dialect.role(code.as_bytes());
        if let Some(closer) = self.dialect.missing_closer(code.as_bytes()) {
            let message = format!("this action is never closed; expected `{closer}`");
            self.mistakes.push(Mistake { range: range.start..range.start + 2, message });
        }
        let mut branch = self.actions.last().map_or(0, |previous| previous.branch);
        let mut was_in_define = false;
        if matches!(role, ActionRole::Else | ActionRole::End) && branch > 0 {
            self.branches[branch].last = self.branches.len() - 1;
            self.branches[branch].is_alternative |= role == ActionRole::Else;
            was_in_define = self.branches[branch].is_in_define;
            branch = self.branches[branch].parent;
        }
        if matches!(role, ActionRole::Open | ActionRole::Define | ActionRole::Else) {
            let is_in_define =
                role == ActionRole::Define || was_in_define || self.branches[branch].is_in_define;
            let is_alternative = role == ActionRole::Else
                || VERSION_WORDS.iter().any(|word| words::mentions(&code, word));
            self.branches.push(Branch {
                parent: branch,
                last: usize::MAX,
                is_in_define,
                is_alternative,
            });
            branch = self.branches.len() - 1;
        }
        let starts_line = self.text.starts_line(range.start);
        let next = self.text.byte(self.text.skip(range.end, is_blank));
        let stands_alone = starts_line && (b"\r\n#{".contains(&next) || next == code.as_bytes()[0]);
        self.actions.push(Action { range, role, starts_line, stands_alone, branch });
    }

    /// Whether the name says that the text is a template, and yet it has no action of a known
    /// dialect. What looks like a mistake may then be an action of some other.
    pub fn has_unknown_dialect(&self) -> bool {
        !self.is_helm && self.actions.is_empty() && self.selected_lines.is_empty()
    }

    /// A value that two places share only if they are always rendered together.
    pub fn condition_at(&self, offset: usize) -> [usize; 2] {
        [self.branch_at(offset), self.selector_at(offset)]
    }

    /// 0 for a line without a selector.
    fn selector_at(&self, offset: usize) -> usize {
        let next = self.selected_lines.partition_point(|(line, _)| line.end < offset);
        let own = self.selected_lines.get(next).filter(|(line, _)| line.start <= offset);
        own.map_or(0, |&(_, selector)| selector)
    }

    fn branch_at(&self, offset: usize) -> usize {
        self.actions_in(0..offset).last().map_or(0, |action| action.branch)
    }

    /// Whether the text at `outer` is rendered whenever the text at `inner` is.
    pub fn implies(&self, inner: usize, outer: usize) -> bool {
        let [branch, selector] = self.condition_at(outer);
        (branch..=self.branches[branch].last).contains(&self.branch_at(inner))
            && (selector == 0 || selector == self.selector_at(inner))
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
                    let message = "no block is open here; expected one to start before this".into();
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
        let message = format!("this block never ends; expected `{}`", self.end_of(blamed));
        Some(Mistake { range: blamed.range.clone(), message })
    }

    /// The action that would end the block that `opener` starts.
    fn end_of(&self, opener: &Action) -> String {
        let code = self.code(opener);
        let keyword = base::text::clip(words::functions(&code).next().unwrap_or_default(), 40);
        match self.dialect {
            TemplateDialect::Jinja => format!("{{% end{keyword} %}}"),
            TemplateDialect::Handlebars => format!("{{{{/{keyword}}}}}"),
            _ => "{{ end }}".to_owned(),
        }
    }
}

/// Helm renders no file whose name starts with `_`, and its one `.txt` is prose. A Jinja header may
/// set other delimiters.
fn renders_data(path: &Path, text: &Source, dialect: TemplateDialect) -> bool {
    match dialect {
        TemplateDialect::Go => {
            !is_helper_name(path) && path.extension().is_none_or(|own| own != "txt")
        }
        TemplateDialect::Jinja => {
            let header = text.string(text.line_range(0));
            !(header.starts_with("#jinja2:") && header.contains("_string"))
        }
        _ => true,
    }
}

pub(crate) fn is_helper_name(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"_"))
}

fn selected_lines(text: &Source) -> Vec<(Range<usize>, usize)> {
    let (text, mut numbers) = (text.read(0..usize::MAX), HashMap::new());
    let number = |selected: selectors::Selected<'_>| {
        let next = numbers.len() + 1;
        (selected.line, *numbers.entry(selected.condition.to_vec()).or_insert(next))
    };
    selectors::find(&text).map(number).collect()
}

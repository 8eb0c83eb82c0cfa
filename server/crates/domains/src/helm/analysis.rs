//! What the names in a template's actions stand for.
//!
//! One walk over the actions follows what the dot and each variable hold, through `with`, `range`,
//! assignments and `index`. A named template is taken to be called with the root, as nearly all are.

use std::{ops::Range, sync::Arc};

use base::{Document, text::Source};
use semi_index::TemplateDialect;
use templates::{
    Mistake, Template,
    go::{self, Keyword, Operand, Pipeline, Statement, Term},
};

/// How many keys a path may have. Longer ones are not followed.
const MAX_KEYS: usize = 64;
/// The walk ends if there are more open blocks, variables or mistakes, so that it stays linear.
const MAX_PENDING: usize = 1000;
const VALUES: &str = "Values";

/// The way from the root, whose first key is a built-in object such as `Values`.
pub(super) type Path = Vec<Key>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Named(String),
    /// Any item of a list, or any value of a mapping.
    Each,
}

#[derive(Debug, Default)]
pub(super) struct Analysis {
    pub(super) mentions: Vec<Mention>,
    /// What Go's parser would reject, apart from unknown functions and blocks that do not balance.
    pub(super) mistakes: Vec<Mistake>,
}

/// A name in an action.
#[derive(Debug)]
pub(super) struct Mention {
    pub(super) range: Range<usize>,
    pub(super) meaning: Meaning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// The last key of this path, as a field or as a string for `index`.
    Key(Path),
    /// A variable, with where it is declared and what it holds.
    Variable {
        declaration: Range<usize>,
        value: Option<Path>,
    },
    Function,
    Include(String),
    Define(String),
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) name: String,
    declaration: Range<usize>,
    pub(super) value: Option<Path>,
}

struct Block {
    keyword: Keyword,
    /// The dot outside the block, and how many variables there are.
    dot: Option<Path>,
    variables: usize,
    has_last_branch: bool,
}

struct Walker<'a> {
    text: &'a Source,
    /// `None` if it is not known.
    dot: Option<Path>,
    variables: Vec<Variable>,
    blocks: Vec<Block>,
    found: Analysis,
}

impl Analysis {
    /// `None` unless `file` is a Go template. It is computed once for each version of the text.
    pub(super) fn of(file: &Document) -> Option<Arc<Analysis>> {
        let template = go_template(file)?;
        file.derived(|flat| Some(walk(flat.text(), &template, usize::MAX).found))
    }

    /// The mention that a cursor at `offset` is in, or at the end of.
    pub(super) fn at(&self, offset: usize) -> Option<&Mention> {
        self.mentions.iter().find(|mention| crate::touches(&mention.range, offset))
    }
}

/// The variables that the action at `offset` can use, innermost last.
pub(super) fn variables_at(file: &Document, offset: usize) -> Vec<Variable> {
    let Some(template) = go_template(file) else { return Vec::new() };
    let mut walker = walk(file.text(), &template, offset);
    walker.variables.split_off(walker.first_visible())
}

pub(super) fn go_template(file: &Document) -> Option<Arc<Template>> {
    Template::of(file).filter(|template| template.dialect == TemplateDialect::Go)
}

/// Takes the actions that end before `until`.
fn walk<'a>(text: &'a Source, template: &Template, until: usize) -> Walker<'a> {
    let (variables, blocks, found) = Default::default();
    let mut walker = Walker { text, dot: Some(Vec::new()), variables, blocks, found };
    for action in template.actions.iter().take_while(|action| action.range.end < until) {
        if walker.blocks.len().max(walker.variables.len()).max(walker.found.mistakes.len())
            > MAX_PENDING
        {
            break;
        }
        let code = template.code(action);
        // In text that is not UTF-8, the parser's offsets would not be those of the file.
        if code.len() == action.range.len() {
            walker.statement(go::parse(&code, action.range.start), &action.range);
        }
    }
    walker
}

impl Walker<'_> {
    fn statement(&mut self, statement: Statement, action: &Range<usize>) {
        let Statement { keyword, is_else, name, pipeline, mistake, .. } = statement;
        let mistakes_before = self.found.mistakes.len();
        self.found.mistakes.extend(mistake);
        self.check_place(keyword, is_else, action);
        if let Some(range) = name {
            let named =
                if keyword == Some(Keyword::Template) { Meaning::Include } else { Meaning::Define };
            self.mention(range.clone(), named(self.string(&range)));
        }
        match (keyword, self.blocks.last_mut()) {
            (_, Some(block)) if is_else => {
                block.has_last_branch = keyword.is_none();
                self.dot = block.dot.clone();
            }
            (Some(keyword @ (Keyword::If | Keyword::Range | Keyword::With)), _) => {
                self.open(keyword)
            }
            _ => {}
        }
        let value = self.pipeline(&pipeline, keyword == Some(Keyword::Range));
        match keyword {
            Some(Keyword::With | Keyword::Range) => self.dot = value,
            Some(keyword @ (Keyword::Define | Keyword::Block)) => {
                self.open(keyword);
                self.dot = Some(Vec::new());
            }
            Some(Keyword::End) => {
                if let Some(block) = self.blocks.pop() {
                    self.variables.truncate(block.variables);
                    self.dot = block.dot;
                }
            }
            _ => {}
        }
        self.found.mistakes.truncate(mistakes_before + 1);
    }

    fn open(&mut self, keyword: Keyword) {
        let (dot, variables) = (self.dot.clone(), self.variables.len());
        self.blocks.push(Block { keyword, dot, variables, has_last_branch: false });
    }

    /// Rejects a keyword that cannot stand in the blocks that are open.
    fn check_place(&mut self, keyword: Option<Keyword>, is_else: bool, action: &Range<usize>) {
        let is_in_loop = || {
            let mut own = self.blocks.iter().rev().take_while(|block| !block.is_named());
            own.any(|block| block.keyword == Keyword::Range && !block.has_last_branch)
        };
        let message = match (keyword, self.blocks.last()) {
            (_, Some(block)) if is_else && block.has_last_branch => {
                "this block already has its `else`; expected `end`"
            }
            (_, Some(block)) if is_else && block.is_named() => {
                "a named template has no `else`; expected `end`"
            }
            (Some(chained), Some(block)) if is_else && chained != block.keyword => {
                "`else if` continues only an `if`, and `else with` only a `with`"
            }
            (Some(Keyword::Define), Some(_)) => {
                "`define` cannot stand within a block; expected an `end` before it"
            }
            (Some(Keyword::Break | Keyword::Continue), _) if !is_in_loop() => {
                "this can stand only within a `range`"
            }
            _ => return,
        };
        self.found.mistakes.push(Mistake { range: action.clone(), message: message.into() });
    }

    /// Returns what the pipeline gives; or for a `range`, each item of that.
    fn pipeline(&mut self, pipeline: &Pipeline, is_range: bool) -> Option<Path> {
        let mut value = None;
        for command in &pipeline.commands {
            value = self.command(command, value);
        }
        let value = if is_range { with_key(value, Key::Each) } else { value };
        for (position, range) in pipeline.variables.iter().enumerate() {
            let held = value.clone().filter(|_| position + 1 == pipeline.variables.len());
            let name = self.string(range);
            if pipeline.declares || self.variable(&name).is_none() {
                self.variables.push(Variable { name, declaration: range.clone(), value: held });
            }
            self.use_variable(range);
        }
        value
    }

    fn command(&mut self, command: &[Operand], piped: Option<Path>) -> Option<Path> {
        let mut values: Vec<_> = command.iter().map(|operand| self.operand(operand)).collect();
        let Term::Function(function) = &command.first()?.term else {
            return values.pop().filter(|_| command.len() == 1)?;
        };
        let string = |operand: &Operand| match &operand.term {
            Term::String(range) => Some(range.clone()),
            _ => None,
        };
        match &*self.string(function) {
            "include" => {
                let name = string(command.get(1)?)?;
                self.mention(name.clone(), Meaning::Include(self.string(&name)));
                None
            }
            function @ ("index" | "get" | "hasKey") => {
                let mut path = values.get_mut(1)?.take();
                for name in command[2..].iter().map(string) {
                    path = match name {
                        Some(name) => self.field(path, &name),
                        None => with_key(path, Key::Each),
                    };
                }
                path.filter(|_| function != "hasKey")
            }
            // These give their last argument back, or something like it.
            "default" | "required" => values.into_iter().nth(2).unwrap_or(piped),
            "deepCopy" => values.into_iter().nth(1).unwrap_or(piped),
            _ => None,
        }
    }

    fn operand(&mut self, operand: &Operand) -> Option<Path> {
        let mut path = match &operand.term {
            Term::Dot => self.dot.clone(),
            Term::Variable(range) => self.use_variable(range),
            Term::Group(pipeline) => self.pipeline(pipeline, false),
            Term::Function(range) => {
                self.mention(range.clone(), Meaning::Function);
                None
            }
            Term::String(_) | Term::Constant => None,
        };
        for name in &operand.fields {
            let own = self.field(path.clone(), name);
            // A dot alone is the value itself, though a field may be about to follow.
            path = if name.is_empty() { path } else { own };
        }
        path
    }

    /// The key at `range`, below `parent`.
    fn field(&mut self, parent: Option<Path>, range: &Range<usize>) -> Option<Path> {
        let name = self.string(range);
        // Helpers are often given the root under another name, as in `.context.Values`.
        let is_root_object = matches!(&*name, VALUES | "Release" | "Chart" | "Capabilities");
        let path =
            with_key(if is_root_object { Some(Vec::new()) } else { parent }, Key::Named(name))?;
        self.mention(range.clone(), Meaning::Key(path.clone()));
        Some(path)
    }

    fn use_variable(&mut self, range: &Range<usize>) -> Option<Path> {
        let name = self.string(range);
        if name == "$" {
            return Some(Vec::new());
        }
        let Some(Variable { declaration, value, .. }) = self.variable(&name).cloned() else {
            let known =
                self.variables[self.first_visible()..].iter().map(|variable| &*variable.name);
            let suggestion = base::text::suggest(&name, known.rev().take(MAX_KEYS));
            let message =
                format!("undefined variable `{}`{suggestion}", base::text::clip(&name, 80));
            self.found.mistakes.push(Mistake { range: range.clone(), message });
            return None;
        };
        self.mention(range.clone(), Meaning::Variable { declaration, value: value.clone() });
        value
    }

    fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables[self.first_visible()..].iter().rfind(|variable| variable.name == name)
    }

    /// A named template sees no variable from outside.
    fn first_visible(&self) -> usize {
        self.blocks.iter().rfind(|block| block.is_named()).map_or(0, |block| block.variables)
    }

    fn mention(&mut self, range: Range<usize>, meaning: Meaning) {
        self.found.mentions.push(Mention { range, meaning });
    }

    fn string(&self, range: &Range<usize>) -> String {
        self.text.string(range.clone()).into_owned()
    }
}

impl Block {
    fn is_named(&self) -> bool {
        matches!(self.keyword, Keyword::Define | Keyword::Block)
    }
}

fn with_key(path: Option<Path>, key: Key) -> Option<Path> {
    let mut path = path.filter(|path| path.len() < MAX_KEYS)?;
    path.push(key);
    Some(path)
}

/// The keys below `.Values`, if `path` leads there.
pub(super) fn below_values(path: &[Key]) -> Option<&[Key]> {
    let (first, rest) = path.split_first()?;
    matches!(first, Key::Named(name) if name == VALUES).then_some(rest)
}

/// `path` as a template would write it, with `[]` for each item.
pub(super) fn written(path: &[Key]) -> String {
    let key = |key: &Key| match key {
        Key::Named(name) => format!(".{name}"),
        Key::Each => "[]".to_owned(),
    };
    path.iter().map(key).collect()
}

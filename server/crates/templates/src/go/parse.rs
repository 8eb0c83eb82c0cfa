//! Parses the tokens of one action.

use std::ops::Range;

use base::text::clip;

use super::{
    Keyword, Operand, Pipeline, Statement, Term,
    lex::{self, Kind, Token},
};
use crate::Mistake;

/// How deep parentheses may nest. What is deeper is passed over.
const MAX_DEPTH: usize = 100;

struct Parser<'a> {
    action: &'a str,
    /// The offset of the action in the whole text.
    base: usize,
    tokens: &'a [Token],
    mistake: Option<Mistake>,
}

/// `action` has its delimiters, and starts at offset `base` of its text.
pub fn parse(action: &str, base: usize) -> Statement {
    let code = lex::code_range(action);
    let is_comment = action[code.clone()].trim_start().starts_with("/*");
    let tokens = if is_comment { Vec::new() } else { lex::tokens(action, code.clone()) };
    let mut parser = Parser { action, base, tokens: &tokens, mistake: None };
    let statement = if is_comment { parser.comment(code) } else { parser.statement() };
    Statement { mistake: parser.mistake, ..statement }
}

impl<'a> Parser<'a> {
    fn comment(&mut self, code: Range<usize>) -> Statement {
        let text = &self.action[code.clone()];
        if !text.starts_with("/*") || text[2..].find("*/") != Some(text.len().saturating_sub(4)) {
            self.reject(
                code,
                "a comment must fill its action; expected `{{/* … */}}` or `{{- /* … */ -}}`",
            );
        }
        Statement { is_comment: true, ..Statement::default() }
    }

    fn statement(&mut self) -> Statement {
        let whole = 0..self.action.len();
        let is_else = self.take_if(|parser, token| parser.text(token) == "else").is_some();
        let word = self.take_if(|parser, token| Keyword::named(parser.text(token)).is_some());
        let keyword = word.and_then(|word| Keyword::named(self.text(word)));
        let mut statement = Statement { keyword, is_else, ..Statement::default() };
        if let Some(word) =
            word.filter(|_| is_else && !matches!(keyword, Some(Keyword::If | Keyword::With)))
        {
            self.reject(word.range.clone(), "only `if` or `with` can follow `else`");
        }
        if matches!(keyword, Some(Keyword::Define | Keyword::Block | Keyword::Template)) {
            statement.name = self.name(whole.clone());
        }
        let takes_value = match keyword {
            None => !is_else,
            Some(keyword) => !matches!(
                keyword,
                Keyword::Define | Keyword::End | Keyword::Break | Keyword::Continue
            ),
        };
        if let Some(extra) = self.tokens.first().filter(|_| !takes_value) {
            self.reject_token(extra, "the end of the action");
        }
        statement.pipeline = self.pipeline(0, keyword == Some(Keyword::Range));
        if takes_value
            && keyword != Some(Keyword::Template)
            && statement.pipeline.commands.is_empty()
        {
            self.reject(whole, "this action has no value; expected one such as `.Values.name`");
        }
        statement
    }

    fn name(&mut self, whole: Range<usize>) -> Option<Range<usize>> {
        let name =
            self.take_if(|_, token| matches!(token.kind, Kind::String | Kind::UnclosedString));
        if name.is_none_or(|name| name.kind != Kind::String) {
            self.reject(whole, "expected the template's name, in quotes");
        }
        Some(self.unquoted(name?))
    }

    fn pipeline(&mut self, depth: usize, is_range: bool) -> Pipeline {
        let mut pipeline = self.declaration(is_range);
        let mut command = Vec::new();
        while let Some(token) =
            self.take_if(|_, token| depth == 0 || token.kind != Kind::Other(')'))
        {
            if token.kind == Kind::Other('|') {
                if command.is_empty() {
                    self.reject_token(token, "a value or a function before it");
                }
                pipeline
                    .commands
                    .extend((!command.is_empty()).then(|| std::mem::take(&mut command)));
                continue;
            }
            let Some(operand) = self.operand(token, depth) else { continue };
            if !command.is_empty() && !token.follows_space {
                self.reject_token(token, "a space before it");
            }
            let is_value =
                matches!(operand.term, Term::String(_) | Term::Constant) || self.text(token) == ".";
            if command.is_empty() && !pipeline.commands.is_empty() && is_value {
                self.reject_token(token, "a function after `|`");
            }
            command.push(operand);
        }
        pipeline.commands.extend((!command.is_empty()).then_some(command));
        pipeline
    }

    /// Takes the `$a :=` that may start a pipeline.
    fn declaration(&mut self, is_range: bool) -> Pipeline {
        let kinds: Vec<_> = self.tokens.iter().take(4).map(|token| token.kind).collect();
        let length = match kinds[..] {
            [Kind::Variable, Kind::Declare | Kind::Assign, ..] => 2,
            [Kind::Variable, Kind::Other(','), Kind::Variable, Kind::Declare | Kind::Assign] => 4,
            _ => return Pipeline::default(),
        };
        let (tokens, rest) = self.tokens.split_at(length);
        self.tokens = rest;
        if length == 4 && !is_range {
            self.reject(tokens[1].range.clone(), "only `range` can set two variables");
        }
        let variables = tokens.iter().step_by(2).map(|token| self.absolute(token.range.clone()));
        let declares = tokens[length - 1].kind == Kind::Declare;
        Pipeline { variables: variables.collect(), declares, commands: Vec::new() }
    }

    /// `None` if `token` can start no operand.
    fn operand(&mut self, token: &'a Token, depth: usize) -> Option<Operand> {
        let (range, mut fields) = (self.absolute(token.range.clone()), Vec::new());
        let term = match token.kind {
            Kind::Field => {
                fields.push(range.start + 1..range.end);
                Term::Dot
            }
            Kind::Variable => Term::Variable(range),
            Kind::Word if matches!(self.text(token), "true" | "false" | "nil") => Term::Constant,
            Kind::Word => Term::Function(range),
            Kind::String => Term::String(self.unquoted(token)),
            Kind::UnclosedString => {
                self.reject(token.range.start..token.range.start + 1, "this quote is never closed");
                Term::String(self.unquoted(token))
            }
            Kind::Constant => Term::Constant,
            Kind::Other('(') if depth < MAX_DEPTH => Term::Group(self.group(token, depth)),
            Kind::Other('(') => {
                self.tokens = &[];
                return None;
            }
            _ => {
                self.reject_character(token);
                return None;
            }
        };
        let may_have_fields =
            !matches!(term, Term::String(_) | Term::Constant) && self.text(token) != ".";
        while let Some(field) =
            self.take_if(|_, next| next.kind == Kind::Field && !next.follows_space)
        {
            if !may_have_fields || field.range.len() == 1 {
                self.reject_token(
                    field,
                    if may_have_fields { "a name after it" } else { "a space before it" },
                );
            }
            fields.push(self.absolute(field.range.start + 1..field.range.end));
        }
        Some(Operand { term, fields })
    }

    fn group(&mut self, opener: &Token, depth: usize) -> Pipeline {
        let pipeline = self.pipeline(depth + 1, false);
        if self.take_if(|_, _| true).is_none() {
            self.reject(opener.range.clone(), "this parenthesis is never closed; expected `)`");
        } else if pipeline.commands.is_empty() {
            self.reject(opener.range.clone(), "these parentheses have no value in them");
        }
        pipeline
    }

    fn take_if(&mut self, test: impl Fn(&Self, &Token) -> bool) -> Option<&'a Token> {
        let (first, rest) = self.tokens.split_first().filter(|(first, _)| test(self, first))?;
        self.tokens = rest;
        Some(first)
    }

    fn text(&self, token: &Token) -> &'a str {
        &self.action[token.range.clone()]
    }

    fn absolute(&self, range: Range<usize>) -> Range<usize> {
        self.base + range.start..self.base + range.end
    }

    fn unquoted(&self, string: &Token) -> Range<usize> {
        let Range { start, end } = string.range;
        self.absolute(start + 1..end - usize::from(string.kind == Kind::String))
    }

    fn reject_character(&mut self, token: &Token) {
        let expected = match token.kind {
            Kind::Other('-') if token.range.start == 2 => "a space after it",
            Kind::Other('-') if self.action[token.range.end..] == *"}}" => "a space before it",
            Kind::Other('-') if !token.follows_space => "`index` for a key with a dash in it",
            Kind::Other(')') => "a `(` before it",
            _ => "a value or a function",
        };
        self.reject_token(token, expected);
    }

    fn reject_token(&mut self, token: &Token, expected: &str) {
        let message = format!("unexpected `{}`; expected {expected}", clip(self.text(token), 40));
        self.reject(token.range.clone(), &message);
    }

    fn reject(&mut self, range: Range<usize>, message: &str) {
        let range = self.absolute(range);
        self.mistake.get_or_insert_with(|| Mistake { range, message: message.to_owned() });
    }
}

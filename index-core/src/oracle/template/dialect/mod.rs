//! The template languages. Each file here has what is peculiar to one: its delimiters and its
//! keywords.

mod erb;
mod go;
mod handlebars;
mod jinja;
mod placeholders;

use crate::bytes::{is_space, skip};

/// A language whose actions stand within YAML or JSON, and are replaced before that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TemplateDialect {
    /// Go's `text/template`, as in Helm: `{{ if .a }}`.
    Go,
    /// Jinja and its relatives, such as Nunjucks, Twig and Liquid: `{% if a %}` and `{{ a }}`.
    Jinja,
    /// ERB and EJS: `<% if a %>` and `<%= a %>`.
    Erb,
    /// Handlebars and Mustache: `{{#if a}}`.
    Handlebars,
    /// Names that a build replaces, such as `${NAME}`, `@name@` and `{name}`; and Terraform's
    /// `%{ if a }`.
    Placeholders,
}

/// The part that an [action](crate::Index::actions) plays in its template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionRole {
    /// Starts a conditional or a loop.
    Open,
    /// Starts a block whose text is not rendered as it stands, such as a named template.
    Define,
    /// Starts another branch of the innermost block.
    Else,
    /// Ends the innermost block.
    End,
    /// Renders nothing: a comment, an assignment or the like.
    Silent,
    /// Renders text.
    Output,
}

/// All that the [lexer](super::lex) knows of a dialect.
pub(super) struct Lexicon {
    /// The bytes that an action can start with.
    pub(super) first_bytes: &'static [u8],
    /// Of two whose openers start alike, the longer comes first.
    pub(super) delimiters: &'static [Delimiters],
    /// The length of an action that has no delimiters, if one starts the text.
    pub(super) word: fn(&[u8]) -> Option<usize>,
    /// The quotes in code, within which a closer is text.
    pub(super) quotes: &'static [u8],
    /// Whether code has `/* comments */`.
    pub(super) has_comments: bool,
    /// Whether code has braces of its own, which must balance before the action can end.
    pub(super) nests_braces: bool,
    /// The keywords of the actions between which nothing else is one.
    pub(super) verbatim: Option<[&'static [u8]; 2]>,
    role: fn(&[u8]) -> ActionRole,
}

pub(super) struct Delimiters {
    pub(super) open: &'static [u8],
    pub(super) close: &'static [u8],
    /// False if the action runs to the first closer, whatever comes before it.
    pub(super) holds_code: bool,
}

impl TemplateDialect {
    /// The role of `action`, which is given with its delimiters.
    pub fn role(self, action: &[u8]) -> ActionRole {
        (self.lexicon().role)(action)
    }

    /// The delimiter that `action` should end with, if it does not.
    pub fn missing_closer(self, action: &[u8]) -> Option<&'static str> {
        let mut all = self.lexicon().delimiters.iter();
        let Delimiters { open, close, .. } = all.find(|pair| action.starts_with(pair.open))?;
        str::from_utf8(close).ok().filter(|_| !action[open.len()..].ends_with(close))
    }

    pub(super) fn lexicon(self) -> &'static Lexicon {
        match self {
            TemplateDialect::Go => &go::LEXICON,
            TemplateDialect::Jinja => &jinja::LEXICON,
            TemplateDialect::Erb => &erb::LEXICON,
            TemplateDialect::Handlebars => &handlebars::LEXICON,
            TemplateDialect::Placeholders => &placeholders::LEXICON,
        }
    }
}

impl Lexicon {
    const PLAIN: Lexicon = Lexicon {
        first_bytes: b"{",
        delimiters: &[],
        word: |_| None,
        quotes: b"",
        has_comments: false,
        nests_braces: false,
        verbatim: None,
        role: |_| ActionRole::Output,
    };
}

impl Delimiters {
    const fn code(open: &'static [u8], close: &'static [u8]) -> Delimiters {
        Delimiters { open, close, holds_code: true }
    }

    const fn opaque(open: &'static [u8], close: &'static [u8]) -> Delimiters {
        Delimiters { open, close, holds_code: false }
    }
}

/// What follows the two-byte opener of `action`, and the blanks and marks that trim white space.
pub(super) fn code(action: &[u8]) -> &[u8] {
    let is_padding = |byte| b"-+~".contains(&byte) || is_space(byte);
    &action[skip(action, 2.min(action.len()), is_padding)..]
}

pub(super) fn first_word(code: &[u8]) -> &[u8] {
    &code[..skip(code, 0, is_name_byte)]
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

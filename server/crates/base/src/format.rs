//! What to read a text as.

use std::sync::Arc;

use semi_index::{Grammar, Index, Language, Options, TemplateDialect};

use crate::{Document, table::TableSettings, text::Source};

#[derive(Clone, Debug)]
pub enum Format {
    /// YAML or JSON. With a [`Guess`], the text itself may show that it has another syntax.
    Data(Syntax, Option<Guess>),
    Table(TableSettings),
    Grammar(Arc<Grammar>),
    /// The text is itself a grammar.
    Ixml,
}

/// A language, and the dialect of its actions if the text is a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub language: Language,
    pub dialect: Option<TemplateDialect>,
}

/// Takes a document in the syntax that its name gives it. Returns the index of the same text in a
/// likelier syntax, if there is one.
pub type Guess = fn(&Trial<'_>) -> Option<Index<Source>>;

/// What a [`Guess`] works with.
pub struct Trial<'a> {
    pub named: &'a Document,
    /// The part of the text that may hold new evidence. The problems of all of it count too.
    pub scope: std::ops::Range<usize>,
    /// The index that was guessed before an edit, brought up to date.
    pub(crate) previous: Option<&'a Index<Source>>,
}

impl Format {
    /// Whether each edit costs a whole parse, which is then done off the main thread.
    pub fn is_slow(&self) -> bool {
        matches!(self, Format::Grammar(_))
    }

    /// The syntax that is stated or named, for YAML and JSON.
    pub fn syntax(&self) -> Option<Syntax> {
        if let Format::Data(syntax, _) = self { Some(*syntax) } else { None }
    }

    /// The same format, whatever the text shows.
    pub fn without_guess(&self) -> Format {
        self.syntax().map_or_else(|| self.clone(), |syntax| Format::Data(syntax, None))
    }

    pub fn is_same(&self, other: &Format) -> bool {
        match (self, other) {
            (Format::Data(own, own_guess), Format::Data(other, other_guess)) => {
                own == other && own_guess.is_some() == other_guess.is_some()
            }
            (Format::Table(own), Format::Table(other)) => own == other,
            (Format::Grammar(own), Format::Grammar(other)) => Arc::ptr_eq(own, other),
            _ => matches!((self, other), (Format::Ixml, Format::Ixml)),
        }
    }
}

impl From<Language> for Format {
    fn from(language: Language) -> Format {
        Format::Data(language.into(), None)
    }
}

impl Syntax {
    pub fn of(index: &Index<Source>) -> Syntax {
        Syntax { language: index.language(), dialect: index.template() }
    }

    pub fn options(self) -> Options {
        let options = Options::new(self.language);
        self.dialect.map_or(options, |dialect| options.template(dialect))
    }
}

impl From<Language> for Syntax {
    fn from(language: Language) -> Syntax {
        Syntax { language, dialect: (language == Language::Helm).then_some(TemplateDialect::Go) }
    }
}

impl Trial<'_> {
    /// The index of the text in `syntax`.
    pub fn read(&self, syntax: Syntax) -> Index<Source> {
        match self.previous.filter(|&previous| Syntax::of(previous) == syntax) {
            Some(previous) => previous.clone(),
            None => Index::new(self.named.text().clone(), syntax.options()),
        }
    }
}

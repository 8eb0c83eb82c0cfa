//! The things in a chart that have definitions and references: values, named templates and variables.

use std::ops::Range;

use base::{Document, Files, domain::Target};

use super::{
    analysis::{Analysis, Key, Meaning, Mention, below_values},
    chart,
    values::{self, Family, ValuePath},
};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Value(ValuePath),
    Template(String),
    /// By its declaration, in the file that it was found in.
    Variable(Range<usize>),
}

/// A symbol, and the place that it was asked for at.
pub(super) struct Found<'a> {
    pub(super) symbol: Symbol,
    pub(super) range: Range<usize>,
    files: &'a Files,
    file: &'a Document,
    /// `None` for a template outside any chart.
    pub(super) family: Option<Family>,
}

impl<'a> Found<'a> {
    /// The symbol at `offset` of a template or of a chart's `values.yaml`.
    pub(super) fn at(files: &'a Files, file: &'a Document, offset: usize) -> Option<Found<'a>> {
        let analysis = Analysis::of(file);
        if analysis.is_none() && !file.path.ends_with(values::FILE_NAME) {
            return None;
        }
        let folder = chart::enclosing(files, &file.path);
        let family = folder.map(|folder| Family::of(files, folder));
        let (symbol, range) = match &analysis {
            Some(analysis) => {
                let mention = analysis.at(offset).filter(|mention| !mention.range.is_empty())?;
                (symbol(mention, family.as_ref().map(Family::own))?, mention.range.clone())
            }
            None => {
                let key = file
                    .index
                    .locate_offset(offset)
                    .filter(|node| node.is_key() && file.folder() == folder)?;
                (
                    Symbol::Value(family.as_ref()?.own().path(&values::keys_of(key))),
                    key.content_range(),
                )
            }
        };
        Some(Found { symbol, range, files, file, family })
    }

    pub(super) fn definitions(&self) -> Vec<Target> {
        match &self.symbol {
            Symbol::Value(path) => self.nearest_defaults(path.clone()),
            Symbol::Template(_) => self.mentions(|meaning| matches!(meaning, Meaning::Define(_))),
            Symbol::Variable(declaration) => vec![target(self.file, declaration)],
        }
    }

    /// The mentions of the symbol in the chart's templates whose meaning passes `is_wanted`.
    pub(super) fn mentions(&self, is_wanted: impl Fn(&Meaning) -> bool) -> Vec<Target> {
        let in_template = |template: &Document, member| {
            let Some(analysis) = Analysis::of(template) else { return Vec::new() };
            let own = analysis.mentions.iter().filter(|mention| {
                is_wanted(&mention.meaning)
                    && symbol(mention, member).as_ref() == Some(&self.symbol)
            });
            own.map(|mention| target(template, &mention.range)).collect()
        };
        match (&self.symbol, &self.family) {
            (Symbol::Variable(_), _) | (_, None) => in_template(self.file, None),
            (_, Some(Family(members))) => (members.iter())
                .flat_map(|member| {
                    chart::templates(self.files, &member.folder, self.file)
                        .flat_map(|template| in_template(&template, Some(member)))
                })
                .collect(),
        }
    }

    /// A key that the defaults leave out leads to the nearest one above it that they have.
    fn nearest_defaults(&self, mut path: ValuePath) -> Vec<Target> {
        let Some(family) = &self.family else { return Vec::new() };
        loop {
            let mut entries = family.entries(&path);
            // Each item of a list has the key, and the first stands for all.
            entries.dedup_by(|a, b| a.file.path == b.file.path);
            if !entries.is_empty() || path.0.pop().is_none() {
                let target = |entry: &values::Entry<'_>| {
                    Target::new(entry.file, entry.key.range(), entry.key.path().to_string())
                };
                return entries.iter().map(target).collect();
            }
        }
    }
}

/// `member` is the chart that the mention is in.
fn symbol(mention: &Mention, member: Option<&values::Member>) -> Option<Symbol> {
    match &mention.meaning {
        Meaning::Key(path) => {
            let keys: &[Key] = below_values(path).filter(|keys| !keys.is_empty())?;
            Some(Symbol::Value(
                member.map_or_else(|| ValuePath(keys.to_vec()), |member| member.path(keys)),
            ))
        }
        Meaning::Include(name) | Meaning::Define(name) => Some(Symbol::Template(name.clone())),
        Meaning::Variable { declaration, .. } => Some(Symbol::Variable(declaration.clone())),
        Meaning::Function => None,
    }
}

fn target(file: &Document, range: &Range<usize>) -> Target {
    Target::new(file, range.clone(), file.text().string(range.clone()).into_owned())
}

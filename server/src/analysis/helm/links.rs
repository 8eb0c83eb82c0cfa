//! From `.Values.a.b` to `values.yaml`, from `include "name"` to its `define`, and back.

use std::{ops::Range, path::Path, sync::LazyLock};

use regex::Regex;
use semi_index::{Language, Step};

use super::{chart_of, is_chart};
use crate::{
    analysis::{
        Document, merge,
        navigation::{Files, Target},
    },
    files,
};

const VALUES: &str = "values.yaml";

/// Something that an action names.
#[derive(Debug, PartialEq, Eq)]
enum Name {
    /// The keys below `.Values`, up to the one at the range.
    Value(Vec<String>),
    Include(String),
    Define(String),
}

pub(in crate::analysis) fn definitions(
    files: &Files<'_>,
    document: &Document,
    offset: usize,
) -> Option<Vec<Target>> {
    let chart = chart_of(&document.path);
    match name_at(document, offset)? {
        Name::Value(keys) => {
            let values = files.document(&chart?.join(VALUES), Language::Yaml)?;
            let mut node = values.index.document(0)?.first_child()?;
            // A key that the defaults leave out leads to the nearest one that they have.
            let found = keys
                .iter()
                .map_while(|key| merge::entry(node, key).inspect(|&(_, value)| node = value));
            let (key, _) = found.last()?;
            Some(vec![Target::node(&values, key.range(), key.path().to_string())])
        }
        Name::Include(name) | Name::Define(name) => {
            Some(uses(files, document, chart, &Name::Define(name)))
        }
    }
}

pub(in crate::analysis) fn references(
    files: &Files<'_>,
    document: &Document,
    offset: usize,
) -> Option<Vec<Target>> {
    if let Some(name) = name_at(document, offset) {
        let wanted = if let Name::Define(name) = name { Name::Include(name) } else { name };
        return Some(uses(files, document, chart_of(&document.path), &wanted));
    }
    let chart =
        document.folder().filter(|folder| document.path.ends_with(VALUES) && is_chart(folder))?;
    let path = document.index.locate_offset(offset)?.path();
    let keys = path
        .steps()
        .iter()
        .map(|step| if let Step::Key(key) = step { Some(key.clone()) } else { None });
    Some(uses(files, document, Some(chart), &Name::Value(keys.collect::<Option<_>>()?)))
        .filter(|uses| !uses.is_empty())
}

fn name_at(document: &Document, offset: usize) -> Option<Name> {
    names(document)
        .into_iter()
        .find(|(range, _)| range.start <= offset && offset <= range.end)
        .map(|(_, name)| name)
}

/// The places in a chart's templates that name `wanted`. Subcharts share their defines.
fn uses(
    files: &Files<'_>,
    document: &Document,
    chart: Option<&Path>,
    wanted: &Name,
) -> Vec<Target> {
    let is_template = |path: &Path| match wanted {
        Name::Value(_) => chart_of(path) == chart,
        _ => chart_of(path).is_some(),
    };
    let paths = chart
        .into_iter()
        .flat_map(|chart| files::walker(chart).sort_by_file_path(Path::cmp).build().flatten());
    let others = paths.filter(|entry| is_template(entry.path()) && entry.path() != &*document.path);
    let others = others.filter_map(|entry| files.document(entry.path(), Language::Helm));
    let in_template = |template: Document| {
        let found = names(&template).into_iter().filter(|(_, name)| name == wanted);
        found
            .map(|(range, _)| {
                Target::node(&template, range.clone(), template.text().string(range).into_owned())
            })
            .collect::<Vec<_>>()
    };
    std::iter::once(document.clone()).chain(others).flat_map(in_template).collect()
}

fn names(document: &Document) -> Vec<(Range<usize>, Name)> {
    static NAME: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(
            r#"(?-u)\.Values((?:\.\w+)+)|\b(include|template|define|block)\s+"((?u:[^"]+))""#,
        )
        .ok()
    });
    let mut names = Vec::new();
    for action in document.index.actions() {
        let code = document.text().string(action.clone());
        for found in NAME.iter().flat_map(|pattern| pattern.captures_iter(&code)) {
            if let Some(name) = found.get(3) {
                let named = if matches!(&found[2], "define" | "block") {
                    Name::Define
                } else {
                    Name::Include
                };
                names.push((
                    action.start + name.start()..action.start + name.end(),
                    named(name.as_str().to_owned()),
                ));
            }
            let Some(chain) = found.get(1) else { continue };
            let (mut keys, mut at) = (Vec::new(), action.start + chain.start());
            for key in chain.as_str().split('.').skip(1).take(64) {
                keys.push(key.to_owned());
                // The first key also stands for the word `.Values`.
                let start = if keys.len() == 1 { at - ".Values".len() } else { at + 1 };
                at += 1 + key.len();
                names.push((start..at, Name::Value(keys.clone())));
            }
        }
    }
    names
}

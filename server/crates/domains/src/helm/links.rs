//! From `.Values.a.b` to `values.yaml`, from `include "name"` to its `define`, and back.

use std::{ops::Range, path::Path, sync::LazyLock};

use base::{Document, Files, domain::Target, merge};
use regex::Regex;
use semi_index::{ActionRole, Step};
use templates::Template;

use super::{chart_of, is_chart};
use crate::touches;

const VALUES: &str = "values.yaml";
const MAX_KEYS: usize = 64;

/// Something that an action names.
#[derive(Debug, PartialEq, Eq)]
enum Name {
    /// The keys below `.Values`, up to the one at the range.
    Value(Vec<String>),
    Include(String),
    Define(String),
}

pub(super) fn definitions(
    files: &Files,
    document: &Document,
    offset: usize,
) -> Option<Vec<Target>> {
    let chart = chart_of(files, &document.path);
    match name_at(document, offset)? {
        Name::Value(keys) => {
            let values = files.document(&chart?.join(VALUES))?;
            let mut node = values.index.document(0)?.first_child()?;
            // A key that the defaults leave out leads to the nearest one that they have.
            let found = keys
                .iter()
                .map_while(|key| merge::entry(node, key).inspect(|&(_, value)| node = value));
            let (key, _) = found.last()?;
            Some(vec![Target::new(&values, key.range(), key.path().to_string())])
        }
        Name::Include(name) | Name::Define(name) => {
            Some(uses(files, document, chart, &Name::Define(name)))
        }
    }
}

pub(super) fn references(files: &Files, document: &Document, offset: usize) -> Option<Vec<Target>> {
    if let Some(name) = name_at(document, offset) {
        let wanted = if let Name::Define(name) = name { Name::Include(name) } else { name };
        return Some(uses(files, document, chart_of(files, &document.path), &wanted));
    }
    let chart = document
        .folder()
        .filter(|folder| document.path.ends_with(VALUES) && is_chart(files, folder))?;
    let path = document.index.locate_offset(offset)?.path();
    let keys = path
        .steps()
        .iter()
        .map(|step| if let Step::Key(key) = step { Some(key.clone()) } else { None });
    Some(uses(files, document, Some(chart), &Name::Value(keys.collect::<Option<_>>()?)))
        .filter(|uses| !uses.is_empty())
}

fn name_at(document: &Document, offset: usize) -> Option<Name> {
    names(document).into_iter().find(|(range, _)| touches(range, offset)).map(|(_, name)| name)
}

/// The places in a chart's templates that name `wanted`. Subcharts share their defines.
fn uses(files: &Files, document: &Document, chart: Option<&Path>, wanted: &Name) -> Vec<Target> {
    let is_template = |path: &Path| match wanted {
        Name::Value(_) => chart_of(files, path) == chart,
        _ => chart_of(files, path).is_some(),
    };
    let paths = chart.map(|chart| files.list(chart)).unwrap_or_default();
    let others = paths.iter().filter(|path| is_template(path) && **path != *document.path);
    let others = others.filter_map(|path| files.document(path));
    let in_template = |template: Document| {
        let found = names(&template).into_iter().filter(|(_, name)| name == wanted);
        found
            .map(|(range, _)| {
                Target::new(&template, range.clone(), template.text().string(range).into_owned())
            })
            .collect::<Vec<_>>()
    };
    std::iter::once(document.clone()).chain(others).flat_map(in_template).collect()
}

fn names(document: &Document) -> Vec<(Range<usize>, Name)> {
    let Some(template) = Template::of(document) else { return Vec::new() };
    let mut names = Vec::new();
    // For each open block, the keys below `.Values` that the dot stands for, if it does.
    let mut dots: Vec<Option<Vec<String>>> = Vec::new();
    for action in &template.actions {
        let code = template.code(action);
        let is_chained = action.role == ActionRole::Else && dots.pop().is_some();
        let outer = dots.last().cloned().flatten();
        let before = names.len();
        names_in(&code, action.range.start, outer.as_deref(), &mut names);
        let mut words =
            code.trim_matches(['{', '}', '-']).split_whitespace().skip(is_chained.into());
        match (action.role, words.next(), names[before..].last()) {
            (ActionRole::End, ..) => drop(dots.pop()),
            (ActionRole::Output | ActionRole::Silent, ..) => {}
            (_, Some("if") | None, _) => dots.push(outer),
            (_, Some("with"), Some((_, Name::Value(keys)))) if words.count() == 1 => {
                dots.push(Some(keys.clone()))
            }
            _ => dots.push(None),
        }
    }
    names
}

/// `code` is the action at `base`, and `dot` the keys that the dot stands for there.
fn names_in(
    code: &str,
    base: usize,
    dot: Option<&[String]>,
    names: &mut Vec<(Range<usize>, Name)>,
) {
    static NAME: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let value = r"(?:(\.Values)|[\s({|])((?:\)?\.\w+)+)";
        Regex::new(&format!(r#"(?-u){value}|\b(include|template|define|block)\s+"((?u:[^"]+))""#))
            .ok()
    });
    for found in NAME.iter().flat_map(|pattern| pattern.captures_iter(code)) {
        if let Some(name) = found.get(4) {
            let named =
                if matches!(&found[3], "define" | "block") { Name::Define } else { Name::Include };
            names.push((base + name.start()..base + name.end(), named(name.as_str().to_owned())));
        }
        let Some(chain) = found.get(2) else { continue };
        let below_values = chain.as_str().strip_prefix(".Values.").map(|_| ".Values".len());
        let (mut keys, mut start, mut at) = match (found.get(1), below_values, dot) {
            (Some(word), ..) => (Vec::new(), word.start(), chain.start()),
            (_, Some(length), _) => (Vec::new(), chain.start(), chain.start() + length),
            (.., Some(dot)) => (dot.to_vec(), chain.start() + 1, chain.start()),
            _ => continue,
        };
        for step in
            code[at..chain.end()].split('.').skip(1).take(MAX_KEYS.saturating_sub(keys.len()))
        {
            let key = step.trim_end_matches(')');
            keys.push(key.to_owned());
            // The first key also stands for what comes before it.
            names.push((base + start..base + at + 1 + key.len(), Name::Value(keys.clone())));
            at += 1 + step.len();
            start = at + 1;
        }
    }
}

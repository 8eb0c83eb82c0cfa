//! Definitions and references, within a file and across the workspace.

mod gitlab;
mod pointers;
mod symbols;
mod workspace;

use std::{ops::Range, path::Path, sync::Arc};

pub(crate) use symbols::symbols;
pub(crate) use workspace::{Files, Summary, Workspace};

use super::{Document, anchors::Anchor, helm, kubernetes};

/// A place in a file, and what it is called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub(crate) path: Arc<Path>,
    pub(crate) range: Range<usize>,
    pub(crate) title: String,
}

/// `None` if nothing of its kind is at the offset.
type Lookup = fn(&Files<'_>, &Document, usize) -> Option<Vec<Target>>;

/// Each kind of link: the way to its definitions, and the way to its references.
const LINKS: &[(Lookup, Lookup)] = &[
    (helm::links::definitions, helm::links::references),
    (kubernetes::links::definitions, kubernetes::links::references),
    (gitlab::definitions, gitlab::references),
    (pointers::definitions, pointers::references),
];

/// Nearest first.
pub(crate) fn definitions(files: &Files<'_>, document: &Document, offset: usize) -> Vec<Target> {
    match Anchor::at(document, offset) {
        Some(anchor) => vec![Target::node(document, anchor.definition, String::new())],
        None if !document.is_data() => Vec::new(),
        None => {
            LINKS.iter().find_map(|(lookup, _)| lookup(files, document, offset)).unwrap_or_default()
        }
    }
}

/// The references to what is at the offset, or to what that refers to. Elsewhere in a file, the
/// references to the file.
pub(crate) fn references(
    files: &Files<'_>,
    document: &Document,
    offset: usize,
    with_definition: bool,
) -> Vec<Target> {
    let direct = |document: &Document, offset| match Anchor::at(document, offset) {
        Some(anchor) => Some(
            anchor.aliases().map(|alias| Target::node(document, alias, String::new())).collect(),
        ),
        None if !document.is_data() => None,
        None => LINKS.iter().find_map(|(_, lookup)| lookup(files, document, offset)),
    };
    let definitions = definitions(files, document, offset);
    let of_definition = || {
        let target = definitions.first()?;
        let holder = if target.path == document.path {
            document.clone()
        } else {
            files.document(&target.path, semi_index::Language::Yaml)?
        };
        direct(&holder, target.range.start)
    };
    let found = direct(document, offset).or_else(of_definition);
    let own = || {
        let node = document
            .index
            .locate_offset(offset)
            .filter(|node| found.is_some() && node.kind().is_leaf())?;
        Some(vec![Target::node(document, node.content_range(), String::new())])
    };
    let mut targets = match with_definition {
        true if definitions.is_empty() => own().unwrap_or_default(),
        true => definitions.clone(),
        false => Vec::new(),
    };
    targets.extend(found.unwrap_or_else(|| kubernetes::links::references_to_file(files, document)));
    targets
}

impl Target {
    pub(super) fn node(document: &Document, range: Range<usize>, title: String) -> Target {
        Target { path: Arc::clone(&document.path), range, title }
    }

    /// By rank, then by place.
    pub(super) fn ranked<R: Ord>(mut targets: Vec<(R, Target)>) -> Vec<Target> {
        targets.sort_by(|a, b| {
            (&a.0, &a.1.path, a.1.range.start).cmp(&(&b.0, &b.1.path, b.1.range.start))
        });
        targets.dedup_by(|a, b| a.1 == b.1);
        targets.into_iter().map(|(_, target)| target).collect()
    }
}

/// How many steps up lead from one file towards another, and how many down.
pub(super) fn distance(from: &Path, to: &Path) -> (usize, usize) {
    let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    (from.iter().count() - shared, to.iter().count() - shared)
}

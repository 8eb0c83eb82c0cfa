//! Builds an index from a grammar's parse.

use std::{ops::Range, sync::Arc};

use super::{
    Index, MAX_BYTES,
    build::segment_of,
    elements::{Element, Elements},
    tree::Tree,
};
use crate::{
    Error, Grammar, Language, Options, Text,
    bytes::{is_space, skip, skip_back},
    fault::Fault,
    grammar::{Failure, Node},
    oracle::MAX_DEPTH,
    succinct::Nodes,
};

impl<T: Text> Index<T> {
    /// Indexes a text in the format that `grammar` describes. `None` if `is_cancelled` says so.
    ///
    /// The visible nonterminals are [elements](crate::Kind::Element), and the grammar's root is the
    /// one document. A text that does not match has one problem, and the elements around it. Each
    /// [edit](Index::edit) parses the whole text again.
    pub fn from_grammar(
        text: T,
        grammar: &Grammar,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Option<Index<T>> {
        let options = Options::new(Language::Grammar);
        if text.len() > MAX_BYTES {
            return Some(Index::new(text, options));
        }
        let bytes = text.read(0..text.len());
        // One byte for each that is not UTF-8 keeps the offsets right.
        let mended: String = bytes
            .utf8_chunks()
            .flat_map(|chunk| {
                std::iter::once(chunk.valid()).chain(chunk.invalid().iter().map(|_| "?"))
            })
            .collect();
        let parse = grammar.outline(&mended, is_cancelled)?;
        let invalid = str::from_utf8(&bytes).err().map(|error| {
            Error::new(error.valid_up_to()..error.valid_up_to() + 1, Fault::InvalidUtf8)
        });

        let (starts, depths, all) = flatten(&parse.nodes, mended.as_bytes());
        let names = (0..=all.iter().map(|element| element.name).max().unwrap_or(0))
            .map(|id| grammar.name(id).into())
            .collect();
        let problem = invalid.or(parse.failure.map(problem));
        let elements = Elements { all, names, problem, grammar: Some(grammar.clone()) };
        let tree = segments(&starts, &depths, bytes.len(), options);
        drop(bytes);
        Some(Index { tree, options, elements: Some(Arc::new(elements)), text })
    }
}

fn problem(Failure { range, message, is_limit }: Failure) -> Error {
    Error {
        range,
        fault: if is_limit { Fault::GrammarLimit } else { Fault::NoMatch },
        message: Some(message.into()),
    }
}

/// The start, depth and table entry of each node. Ranges leave out the white space at their ends.
fn flatten(nodes: &[Node], text: &[u8]) -> (Vec<usize>, Vec<i16>, Vec<Element>) {
    let trimmed = |range: Range<usize>| {
        let end = skip_back(text, range.start, range.end, is_space);
        skip(&text[..end], range.start, is_space)..end
    };
    let whole = trimmed(0..text.len());
    let (mut starts, mut depths) = (vec![whole.start], vec![0]);
    let mut elements = vec![Element { name: 0, end: whole.end as u32, label: 0..0 }];
    // For each open node, the room that is left in it.
    let mut open = vec![whole];
    let mut is_in_root = false;
    for node in nodes {
        if node.depth == 0 {
            is_in_root = node.name == 0 && node.label.is_none();
        }
        let depth = node.depth as usize + usize::from(!is_in_root);
        if !(1..=MAX_DEPTH).contains(&depth) {
            continue;
        }
        open.truncate(depth);
        let Some(room) = open.last_mut() else { continue };
        let range = trimmed(node.start as usize..node.end as usize);
        let start = range.start.clamp(room.start, room.end);
        room.start = range.end.clamp(start, room.end);
        let end = room.start;
        starts.push(start);
        depths.push(open.len() as i16);
        elements.push(Element {
            name: node.name,
            end: end as u32,
            label: node.label.clone().unwrap_or(0..0),
        });
        open.push(start..end);
    }
    (starts, depths, elements)
}

fn segments(starts: &[usize], depths: &[i16], len: usize, options: Options) -> Tree {
    let mut first = 0;
    let segment = |from: usize| {
        let to = from + options.segment_size;
        let (nodes, base) = (
            first..starts.partition_point(|&start| start < to),
            depths.get(first).copied().unwrap_or(0),
        );
        first = nodes.end;
        let starts: Vec<_> =
            starts[nodes.clone()].iter().map(|&start| (start - from) as i32).collect();
        let depths_within: Vec<_> = depths[nodes].iter().map(|&depth| depth - base).collect();
        let excess = depths.get(first).copied().unwrap_or(0) - base;
        segment_of(
            Nodes { starts: &starts, depths: &depths_within, types: &[] },
            to.min(len) - from,
            excess,
            options,
        )
    };
    Tree::new((0..=len).step_by(options.segment_size).map(segment).collect())
}

//! What a hover says about a node from its schema.

use base::{
    Document, Files,
    text::{clip, printable},
};
use schema::{Chooser, Schema, Shape};
use semi_index::{Cursor, Step};

use crate::hover::Block;

const MAX_VALUES: usize = 30;
const MAX_LINES: usize = 40;

/// The description, the type and the allowed values.
pub(crate) fn explain(
    chooser: &Chooser<'_>,
    files: &Files,
    file: &Document,
    offset: usize,
) -> Vec<Block> {
    let found = file.index.locate_offset(offset).and_then(|node| place(chooser, files, file, node));
    let Some((schema, root, steps)) = found else { return Vec::new() };
    let shape = Shape::at(&schema, root, &steps);
    let mut facts = Vec::new();
    if let types @ [_, ..] = &shape.types()[..] {
        facts.push(format!("Type: {}", printable(&types.join(" or "))));
    }
    if let values @ [_, ..] = &shape.values()[..] {
        let shown: Vec<_> = values
            .iter()
            .take(MAX_VALUES)
            .map(|allowed| clip(&allowed.value.to_string(), 60).into_owned())
            .collect();
        facts.push(format!(
            "Allowed: {}{}",
            shown.join(", "),
            if values.len() > MAX_VALUES { ", …" } else { "" }
        ));
    }
    facts.extend(
        shape
            .keyword("default")
            .next()
            .map(|value| format!("Default: {}", clip(&value.to_string(), 100))),
    );
    description(&shape)
        .into_iter()
        .chain((!facts.is_empty()).then(|| facts.join("\n")))
        .map(Block::Text)
        .collect()
}

pub(crate) fn description(shape: &Shape<'_>) -> Option<String> {
    Some(
        shape
            .description()?
            .lines()
            .take(MAX_LINES)
            .map(|line| clip(line.trim(), 2000))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

/// The schema that covers `node`, the root that it is for, and the steps from that root to `node`.
pub(crate) fn place<'d>(
    chooser: &Chooser<'_>,
    files: &Files,
    file: &'d Document,
    node: Cursor<'d>,
) -> Option<(std::sync::Arc<Schema>, Cursor<'d>, Vec<Step>)> {
    let choice = chooser
        .choose(files, file, node.document())
        .into_iter()
        .rfind(|choice| choice.root.start() <= node.start())?;
    let steps = node.path().steps().strip_prefix(choice.root.path().steps())?.to_vec();
    Some((choice.schema.ok()?, choice.root, steps))
}

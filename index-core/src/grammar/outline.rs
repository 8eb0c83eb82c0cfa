//! The elements of a tree, with their places and labels.

use std::ops::Range;

use super::{
    Failure,
    parser::{Event, Events},
    program::{Output, Program},
};

/// The attributes that label their element.
const LABELS: [&str; 2] = ["name", "key"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    /// In preorder. A node lies within its parent and after its earlier siblings.
    pub(crate) nodes: Vec<Node>,
    /// The first reason why the text does not match.
    pub(crate) failure: Option<Failure>,
}

/// An element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) name: u32,
    /// 0 at the top, where there may be any number of nodes.
    pub(crate) depth: u32,
    /// With `end`, all the bytes that it matched, deleted ones included.
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// From the first to the last kept character of its attribute `name` or `key`.
    pub(crate) label: Option<Range<u32>>,
}

/// The elements of `events`. Those left open end with the last text.
pub(super) fn nodes(program: &Program, events: &Events<'_>) -> Vec<Node> {
    let mut nodes: Vec<Node> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    // All within an attribute is its value, so there only the depth counts.
    let mut attribute_depth = 0;
    let mut labelled = None;
    // Skipped text does not move this, so a broken line is no part of the element above it.
    let mut end = 0;
    for event in events.iter() {
        match event {
            Event::Deleted(range) => end = range.end as u32,
            Event::Kept(range) => {
                end = range.end as u32;
                if let Some(node) = labelled.and_then(|node: usize| nodes.get_mut(node)) {
                    node.label.get_or_insert(range.start as u32..end).end = end;
                }
            }
            Event::Output(Output::Insertion(_), _) => {}
            Event::Output(Output::Close, _) if attribute_depth > 0 => {
                attribute_depth -= 1;
                labelled = labelled.filter(|_| attribute_depth > 0);
            }
            Event::Output(..) if attribute_depth > 0 => attribute_depth += 1,
            Event::Output(Output::Attribute(name), _) => {
                attribute_depth = 1;
                let is_label = LABELS.contains(&program.name(name));
                labelled =
                    open.last().copied().filter(|&node| is_label && nodes[node].label.is_none());
            }
            Event::Output(Output::Element(name), at) => {
                end = at as u32;
                nodes.push(Node { name, depth: open.len() as u32, start: end, end, label: None });
                open.push(nodes.len() - 1);
            }
            Event::Output(Output::Close, _) => {
                if let Some(node) = open.pop() {
                    nodes[node].end = end;
                }
            }
        }
    }
    open.into_iter().for_each(|node| nodes[node].end = end);
    nodes
}

/// Puts `branch` into `nodes`, in which its text was skipped, below the nodes that span that text.
pub(super) fn graft(nodes: &mut Vec<Node>, mut branch: Vec<Node>) {
    let Some(start) = branch.first().map(|node| node.start) else { return };
    let place = nodes.partition_point(|node| node.start <= start);
    let around = nodes[..place].iter().filter(|node| node.end > start).count();
    // The old depths of the branch's own open nodes.
    let mut open = Vec::new();
    for node in &mut branch {
        open.truncate(open.partition_point(|&depth| depth < node.depth));
        open.push(node.depth);
        node.depth = (around + open.len() - 1) as u32;
    }
    nodes.splice(place..place, branch);
}

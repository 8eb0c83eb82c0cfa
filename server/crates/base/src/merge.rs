//! A mapping as its readers see it: through aliases, and with its merge keys applied.

use std::collections::HashSet;

use semi_index::Cursor;

/// How many mappings one mapping may merge, directly or not.
const MAX_MERGED: usize = 1000;

/// The node, or what it is an alias of.
pub fn resolved(node: Cursor<'_>) -> Cursor<'_> {
    node.resolve_alias().unwrap_or(node)
}

pub fn is_merge_key(key: Cursor<'_>) -> bool {
    key.raw_value().as_ref() == b"<<"
}

/// The keys and values of `mapping`, then those that it merges and does not override.
pub fn entries<'a>(
    mapping: Cursor<'a>,
    resolve: impl Fn(Cursor<'a>) -> Cursor<'a>,
) -> Vec<(Cursor<'a>, Cursor<'a>)> {
    let mapping = resolve(mapping);
    let own: Vec<_> = mapping.entries().collect();
    if !own.iter().any(|&(key, _)| is_merge_key(key)) {
        return own;
    }
    let (mut entries, mut names, mut visited) = (Vec::new(), HashSet::new(), HashSet::new());
    let mut pending = vec![mapping];
    while let Some(next) = pending.pop().filter(|_| visited.len() < MAX_MERGED) {
        let first_pending = pending.len();
        for (key, value) in next.entries().filter({
            let is_new = visited.insert((next.start(), next.depth()));
            move |_| is_new
        }) {
            match resolve(value) {
                list if is_merge_key(key)
                    && list.kind().is_sequence()
                    && list.children().all(|item| resolve(item).kind().is_mapping()) =>
                {
                    pending.extend(list.children().map(&resolve))
                }
                merged if is_merge_key(key) && merged.kind().is_mapping() => pending.push(merged),
                _ => entries.extend(names.insert(key.key_text()).then_some((key, value))),
            }
        }
        pending[first_pending..].reverse();
    }
    entries
}

/// The key `name` and its value, with an alias resolved.
pub fn entry<'a>(mapping: Cursor<'a>, name: &str) -> Option<(Cursor<'a>, Cursor<'a>)> {
    let mut merges = false;
    let own = resolved(mapping).entries().find(|(key, _)| {
        merges |= key.is_named("<<");
        key.is_named(name)
    });
    let merged = || entries(mapping, resolved).into_iter().find(|(key, _)| key.is_named(name));
    own.or_else(|| merges.then(merged).flatten()).map(|(key, value)| (key, resolved(value)))
}

pub fn field<'a>(mapping: Cursor<'a>, name: &str) -> Option<Cursor<'a>> {
    entry(mapping, name).map(|(_, value)| value)
}

/// The nodes at a path such as `spec.containers|initContainers[].name`, where `|` separates
/// alternatives and `[]` is each item. The empty path is the node itself.
pub fn select<'a>(node: Cursor<'a>, path: &str) -> Vec<Cursor<'a>> {
    path.split('.').filter(|step| !step.is_empty()).fold(vec![node], |nodes, step| {
        let names = step.strip_suffix("[]");
        let values = nodes.into_iter().flat_map(|node| {
            names.unwrap_or(step).split('|').filter_map(move |name| field(node, name))
        });
        match names {
            Some(_) => values
                .filter(|list| list.kind().is_sequence())
                .flat_map(Cursor::children)
                .map(resolved)
                .collect(),
            None => values.collect(),
        }
    })
}

/// The first scalar at `path` that is not empty, and its value.
pub fn text<'a>(node: Cursor<'a>, path: &str) -> Option<(Cursor<'a>, std::borrow::Cow<'a, str>)> {
    select(node, path)
        .into_iter()
        .find_map(|node| Some((node, node.value().filter(|value| !value.is_empty())?)))
}

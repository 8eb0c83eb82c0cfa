//! A document as kubectl reads it: scalars have go-yaml's types, and aliases and merge keys are
//! applied.
//!
//! One walk of the index fills a flat table of ranges in document order, so that checks can look
//! from field to field without a search. No text is copied.

mod node;
mod scalar;
mod select;

use std::{borrow::Cow, cell::Cell, collections::HashMap, ops::Range};

use base::{
    Document,
    json::ExpansionError,
    rule::Branches,
    text::{is_blank, is_templated},
};
pub(crate) use node::Node;
pub(crate) use select::{is_among, is_same};
use semi_index::{Cursor, Kind, Text, Visit};

/// How many nodes aliases may add to one document. Every 64 bytes of a scalar count as one more.
const MAX_EXPANSION: usize = 1_000_000;

/// The largest table that is kept for the next check.
const MAX_KEPT_SLOTS: usize = 1 << 14;

thread_local! {
    /// The table of the tree that was dropped last. Several checks read one document in turn, and the
    /// next document can reuse the allocation.
    static LATEST: Cell<(Option<Origin>, Vec<Slot>)> = const { Cell::new((None, Vec::new())) };
}

/// The revision of a file, and the start of a document in it.
type Origin = (u64, usize);

pub(crate) struct Tree<'a> {
    file: &'a Document,
    text: Cow<'a, str>,
    /// Where `text` starts in the file.
    base: usize,
    slots: Vec<Slot>,
    /// Set while the table is whole and unchanged.
    origin: Option<Origin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Null,
    Boolean,
    /// Also a float without a fraction, which is an integer once it is JSON.
    Integer,
    Float,
    String,
    List,
    Mapping,
    /// Something that a tool replaces before kubectl reads it, such as `!Ref x` or `{{ x }}`.
    Opaque,
}

/// One node. Its descendants follow it, and a mapping's children are keys and values in turn.
#[derive(Clone, Copy)]
struct Slot {
    /// Offsets in [`Tree::text`], without the anchor and tag.
    start: u32,
    end: u32,
    /// How many slots the node and its descendants fill.
    len: u32,
    ty: Type,
    /// Whether the slot before this one is its key.
    has_key: bool,
}

struct Decoder<'a> {
    tree: Tree<'a>,
    open: Vec<Open<'a>>,
    /// The slots of each anchored node. `None` while the node is still open.
    anchors: HashMap<Cow<'a, str>, Option<Vec<Slot>>>,
    expanded: usize,
}

/// A collection whose end has not been reached.
struct Open<'a> {
    slot: usize,
    children: usize,
    anchor: Option<Cow<'a, str>>,
    has_merge_key: bool,
}

impl<'a> Tree<'a> {
    /// Reads the value of `document`, which has no syntax error.
    pub(super) fn new(
        file: &'a Document,
        document: Cursor<'a>,
    ) -> Result<Tree<'a>, ExpansionError> {
        let base = document.start();
        let end = document.next_sibling().map_or(file.text().len(), Cursor::start);
        let text = match file.text().string(base..end) {
            // Replacement characters would move the offsets.
            Cow::Owned(text) if text.len() != end - base => {
                let bytes = file.text().read(base..end);
                bytes.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { '?' }).collect()
            }
            text => text,
        };
        let (origin, (latest, mut slots)) = (Some((file.revision(), base)), LATEST.take());
        if latest == origin {
            return Ok(Tree { file, text, base, slots, origin });
        }
        slots.clear();
        let tree = Tree { file, text, base, slots, origin: None };
        let mut decoder = Decoder { tree, open: Vec::new(), anchors: HashMap::new(), expanded: 0 };
        match document.first_child() {
            Some(root) => decoder.read(root)?,
            None => decoder.push(base..base, Type::Null),
        }
        decoder.tree.origin = origin;
        Ok(decoder.tree)
    }

    pub(super) fn root(&self) -> Node<'_> {
        Node::new(self, 0)
    }

    /// Gives the node for a cursor at the root, or at an item of the list there.
    pub(super) fn objects<'t>(&'t self) -> impl Fn(Cursor<'_>) -> Option<Node<'t>> {
        let items: Vec<_> = self.root().each("items").collect();
        move |object| match object.depth() {
            1 => Some(self.root()),
            _ => items.get(object.position()).copied(),
        }
    }

    /// In a template, makes opaque all that some rendering changes or puts elsewhere.
    pub(super) fn hide_uncertain(&mut self, branches: &dyn Branches) {
        let has_action =
            |leaf: Node<'_>| is_templated(leaf.raw()) || branches.has_action(leaf.range());
        let mut hidden = Vec::new();
        let mut pending = vec![(self.root(), self.root().range().start)];
        while let Some((parent, parent_start)) = pending.pop() {
            for child in parent.entries().map(|(_, value)| value).chain(parent.items()) {
                let own = child.key().unwrap_or(child);
                let is_rendered_key = child.key().is_some_and(has_action);
                if is_rendered_key || !branches.is_certainly_under(own.range().start, parent_start)
                {
                    hidden.extend([own.index(), child.index()]);
                } else if child.ty() == Type::Null || child.is_leaf() && has_action(child) {
                    // An action on a later line may render the value that is missing.
                    hidden.push(child.index());
                } else {
                    pending.push((child, own.range().start));
                }
            }
        }
        self.origin = None;
        hidden.into_iter().for_each(|index| self.slots[index].ty = Type::Opaque);
    }
}

impl Drop for Tree<'_> {
    fn drop(&mut self) {
        if self.slots.capacity() <= MAX_KEPT_SLOTS {
            LATEST.set((self.origin, std::mem::take(&mut self.slots)));
        }
    }
}

impl<'a> Decoder<'a> {
    fn read(&mut self, root: Cursor<'a>) -> Result<(), ExpansionError> {
        let mut walk = root.walk();
        while let Some(visit) = walk.next() {
            match visit {
                Visit::Open(kind, start) => self.open(walk.node(), kind, start),
                Visit::Leaf(Kind::Alias, _) => self.expand(walk.node())?,
                Visit::Leaf(kind, range) => self.leaf(walk.node(), kind, range)?,
                Visit::Close(end) => self.close(end)?,
                _ => {}
            }
            if self.open.is_empty() {
                break;
            }
        }
        Ok(())
    }

    fn open(&mut self, node: Cursor<'a>, kind: Kind, mut start: usize) {
        let mut ty = if kind.is_mapping() { Type::Mapping } else { Type::List };
        let mut anchor = None;
        if self.has_properties(start) {
            (anchor, start) = (node.anchor_name(), node.content_range().start);
            self.anchors.extend(anchor.clone().map(|name| (name, None)));
            if node.tag().is_some_and(|tag| scalar::is_custom_tag(&tag)) {
                ty = Type::Opaque;
            }
        }
        if kind == Kind::FlowMapping && self.bytes_from(start).starts_with(b"{{") {
            ty = Type::Opaque;
        }
        let slot = self.tree.slots.len();
        self.push(start..start, ty);
        self.open.push(Open { slot, children: 0, anchor, has_merge_key: false });
    }

    #[inline]
    fn leaf(
        &mut self,
        node: Cursor<'a>,
        kind: Kind,
        mut range: Range<usize>,
    ) -> Result<(), ExpansionError> {
        let (mut anchor, mut tag) = (None, None);
        if !range.is_empty() && self.has_properties(range.start) {
            (anchor, tag, range) = (node.anchor_name(), node.tag(), node.content_range());
        }
        let raw = self.tree.text.get(range.start - self.tree.base..range.end - self.tree.base);
        let raw = raw.unwrap_or_default();
        let ty = match (kind, tag.as_deref()) {
            (_, Some(tag)) if scalar::is_custom_tag(tag) => Type::Opaque,
            (Kind::Scalar, None) if raw.is_empty() && self.is_before_marker(range.start) => {
                Type::Opaque
            }
            (Kind::Scalar, None) => scalar::type_of(raw),
            (Kind::Scalar, Some("!!int" | "!!float" | "!!bool" | "!!null")) => {
                scalar::type_of(raw.trim_matches(['"', '\'']))
            }
            (Kind::Scalar, Some(_)) => Type::String,
            _ if kind.is_mapping() => Type::Mapping,
            _ => Type::List,
        };
        if raw == "<<"
            && let Some(parent) = self.open.last_mut()
        {
            parent.has_merge_key = true;
        }
        let slot = self.tree.slots.len();
        self.push(range, ty);
        self.finish(slot, anchor)
    }

    fn close(&mut self, end: usize) -> Result<(), ExpansionError> {
        let Some(Open { slot, children, anchor, has_merge_key }) = self.open.pop() else {
            return Ok(());
        };
        self.tree.slots[slot].end = (end - self.tree.base) as u32;
        self.tree.slots[slot].len = (self.tree.slots.len() - slot) as u32;
        match self.tree.slots[slot].ty {
            Type::Opaque => self.collapse(slot, Type::Opaque),
            Type::Mapping if has_merge_key => self.merge(slot),
            Type::Mapping if children == 2 => self.join_trailing_colon(slot),
            _ => {}
        }
        self.finish(slot, anchor)
    }

    fn expand(&mut self, alias: Cursor<'a>) -> Result<(), ExpansionError> {
        let slot = self.tree.slots.len();
        self.push(alias.range(), Type::Opaque);
        let Slot { has_key, .. } = self.tree.slots[slot];
        match alias.alias_name().and_then(|name| self.anchors.get(&name)) {
            None => {}
            Some(None) => {
                let message =
                    "this alias is inside what it stands for, so the document has no end as JSON";
                return Err(ExpansionError { range: alias.range(), message: message.into() });
            }
            Some(Some(target)) => {
                self.tree.slots.splice(slot.., target.iter().copied());
                self.tree.slots[slot].has_key = has_key;
                self.spend(slot, || alias.range())?;
            }
        }
        self.finish(slot, None)
    }

    #[inline]
    fn push(&mut self, range: Range<usize>, ty: Type) {
        let has_key = self.open.last().is_some_and(|parent| {
            parent.children % 2 == 1 && self.tree.slots[parent.slot].ty == Type::Mapping
        });
        let [start, end] = [range.start, range.end].map(|at| (at - self.tree.base) as u32);
        self.tree.slots.push(Slot { start, end, len: 1, ty, has_key });
    }

    /// The node at `slot` is complete.
    #[inline]
    fn finish(&mut self, slot: usize, anchor: Option<Cow<'a, str>>) -> Result<(), ExpansionError> {
        if let Some(name) = anchor {
            let start = self.tree.base + self.tree.slots[slot].start as usize;
            self.spend(slot, || start..start)?;
            self.anchors.insert(name, Some(self.tree.slots[slot..].to_vec()));
        }
        let Some(parent) = self.open.last_mut() else { return Ok(()) };
        let is_key = parent.children % 2 == 0 && self.tree.slots[parent.slot].ty == Type::Mapping;
        parent.children += 1;
        // A key fills one slot, so that a value can find it.
        if is_key && matches!(self.tree.slots[slot].ty, Type::List | Type::Mapping) {
            self.collapse(slot, Type::Opaque);
        }
        Ok(())
    }

    /// Counts a copy of the node at `slot` against the limit on expansion.
    fn spend(
        &mut self,
        slot: usize,
        blamed: impl Fn() -> Range<usize>,
    ) -> Result<(), ExpansionError> {
        let cost = |slot: &Slot| match slot.ty {
            Type::String => 1 + (slot.end - slot.start) as usize / 64,
            _ => 1,
        };
        self.expanded += self.tree.slots[slot..].iter().map(cost).sum::<usize>();
        if self.expanded <= MAX_EXPANSION {
            return Ok(());
        }
        let message = format!("aliases expand to more than {MAX_EXPANSION} nodes in this document");
        Err(ExpansionError { range: blamed(), message })
    }

    /// Makes a leaf of the last node, which is at `slot`.
    fn collapse(&mut self, slot: usize, ty: Type) {
        self.tree.slots.truncate(slot + 1);
        self.tree.slots[slot] = Slot { len: 1, ty, ..self.tree.slots[slot] };
    }

    /// In `[fd00::]`, YAML 1.2 sees a key without a value, and go-yaml the string `fd00::`.
    fn join_trailing_colon(&mut self, slot: usize) {
        let [pair, key, value] = self.tree.slots[slot..] else { return };
        if value.start != value.end || pair.start != key.start {
            return;
        }
        let bytes = self.tree.text.as_bytes();
        let is_quoted = matches!(bytes.get(key.start as usize), Some(b'"' | b'\''));
        let after = &bytes[key.end as usize..];
        let gap = after.iter().take_while(|&&byte| is_blank(byte)).count();
        if !is_quoted && matches!(after[gap..], [b':', b',' | b']', ..]) {
            self.collapse(slot, Type::String);
            self.tree.slots[slot].end = key.end + gap as u32 + 1;
        }
    }

    /// Replaces the merge keys of the last mapping by the entries that they bring.
    fn merge(&mut self, slot: usize) {
        let mapping = Node::new(&self.tree, slot);
        let (merges, own): (Vec<_>, Vec<_>) =
            mapping.entries().partition(|(key, _)| key.raw() == "<<");
        let sources = merges.iter().flat_map(|&(_, value)| value.items().chain([value]));
        let is_known =
            sources.clone().all(|source| matches!(source.ty(), Type::Mapping | Type::List));
        let mut names: foldhash::HashSet<_> = own.iter().map(|(key, _)| key.key_text()).collect();
        let merged =
            sources.flat_map(Node::entries).filter(|(key, _)| names.insert(key.key_text()));
        let mut children = Vec::new();
        for (key, value) in own.iter().copied().chain(merged) {
            let end = value.index() + self.tree.slots[value.index()].len as usize;
            children.extend_from_slice(&self.tree.slots[key.index()..end]);
        }
        // An opaque key stands for the entries that cannot be told.
        if let Some(&(key, _)) = merges.first().filter(|_| !is_known) {
            let key = Slot { ty: Type::Opaque, ..self.tree.slots[key.index()] };
            children.extend([key, Slot { has_key: true, ..key }]);
        }
        self.tree.slots[slot].len = 1 + children.len() as u32;
        self.tree.slots.splice(slot + 1.., children);
    }

    /// Whether a comment such as ytt's `#@ value` or `##NAME##` stands where a value is left out.
    fn is_before_marker(&self, start: usize) -> bool {
        let rest = self.bytes_from(start);
        let gap = rest.iter().take_while(|&&byte| is_blank(byte) || byte == b':').count();
        matches!(rest[gap..], [b'#', b'@' | b'#' | b'{', ..])
    }

    #[inline]
    fn has_properties(&self, start: usize) -> bool {
        matches!(self.bytes_from(start), [b'&' | b'!', ..])
    }

    #[inline]
    fn bytes_from(&self, start: usize) -> &[u8] {
        self.tree.text.as_bytes().get(start - self.tree.base..).unwrap_or_default()
    }
}

//! The completions for one slot, from its schemas and from the domains.

use std::collections::HashSet;

use base::{
    Files, json, merge,
    text::clip,
    writing::{Completion, CompletionKind, Content, Proposal},
};
use schema::{Chooser, Shape};
use semi_index::{Cursor, Step};
use serde_json::Value;

use super::{
    body::{self, Body, Builder},
    schema_names,
    slot::{Role, Slot},
};
use crate::schemas::{Applied, description};

/// With more optional defaults than this, nobody wants them all.
const MAX_DEFAULTS: usize = 12;
const MAX_LABEL: usize = 120;

#[derive(Default)]
pub(super) struct Offered {
    pub(super) found: Vec<Completion>,
    /// Whether the schema allows no collection in the slot.
    pub(super) is_scalar: bool,
}

struct Offers<'a> {
    slot: &'a Slot<'a>,
    /// The placeholder.
    node: Cursor<'a>,
    /// The other keys of the mapping, if the slot is a key.
    present: HashSet<String>,
    found: Vec<Completion>,
}

pub(super) fn for_slot(chooser: &Chooser<'_>, files: &Files, slot: &Slot<'_>) -> Offered {
    let (file, typed) = (&slot.trial, &*slot.word.typed);
    let Some((node, parent)) = slot.node().and_then(|node| Some((node, node.parent()?))) else {
        return Offered::default();
    };
    let keys = merge::entries(parent, merge::resolved)
        .into_iter()
        .filter(|&(key, _)| slot.role == Role::Key && key != node);
    let present = keys.map(|(key, _)| key.key_text().into_owned()).collect();
    let mut offers = Offers { slot, node, present, found: Vec::new() };

    let subject = if slot.role == Role::Key { parent } else { node };
    let applied = Applied::at(chooser, files, file, subject);
    let mut proposals =
        schema_names::in_json(chooser, files, file, node, typed, applied.is_empty());
    proposals
        .extend(domains::ALL.iter().flat_map(|domain| domain.proposals(files, file, node, typed)));
    if applied.is_empty() {
        proposals.extend(
            chooser
                .sources
                .iter()
                .flat_map(|source| source.proposals_without_schema(files, file, node)),
        );
    }
    proposals.into_iter().for_each(|proposal| offers.proposal(proposal));

    let shape = applied.shape(subject);
    match slot.role {
        Role::Key => offers.keys(&shape),
        Role::Value if parent.kind().is_sequence() => offers.item(&shape, &applied.shape(parent)),
        Role::Value => offers.values(&shape, &[]),
    }
    let types = shape.types();
    let is_scalar =
        !types.is_empty() && !types.iter().any(|name| matches!(*name, "object" | "array"));
    Offered { found: offers.found, is_scalar }
}

impl Offers<'_> {
    fn builder(&self) -> Builder {
        Builder::new(self.slot.trial.language().is_json())
    }

    /// Whether the key's value is written already.
    fn has_value(&self) -> bool {
        let is_below = |value: Cursor<'_>| !self.slot.word.is_in_flow && !value.range().is_empty();
        self.slot.word.has_colon || self.node.next_sibling().is_some_and(is_below)
    }

    fn keys(&mut self, shape: &Shape<'_>) {
        let mut missing = shape.required();
        missing.retain(|name| !self.present.contains(*name));
        if !self.has_value() {
            // A snippet for a whole mapping is offered as a value, where the word may be one.
            if !self.present.is_empty() || self.slot.word.is_in_flow {
                self.snippets(shape);
            }
            if missing.len() > 1 && self.present.is_empty() {
                self.required_keys(shape, &missing);
            }
        }
        let mut properties = shape.properties();
        // A new item starts with what it needs.
        properties.retain(|property| {
            property.is_required
                || missing.is_empty()
                || !self.slot.is_new_item()
                || !self.slot.word.typed.is_empty()
        });
        properties.retain(|property| !self.present.contains(property.name));
        let wanted_somewhere: HashSet<_> = shape
            .keyword("required")
            .filter_map(Value::as_array)
            .flatten()
            .filter_map(Value::as_str)
            .collect();
        properties.sort_by_key(|property| {
            (!property.is_required, !wanted_somewhere.contains(property.name), property.name)
        });
        let first = self.found.len();
        for property in properties {
            self.key(shape, property.name, property.is_required);
        }
        self.found[first..].sort_by_key(|completion| completion.is_deprecated);
        if missing.len() > 1 && !self.present.is_empty() && !self.has_value() {
            self.required_keys(shape, &missing);
        }
    }

    fn required_keys(&mut self, shape: &Shape<'_>, names: &[&str]) {
        let mut builder = self.builder();
        let text = self.slot.layout.entries(&builder.entries(shape, names, 1));
        self.add(&names.join(", "), CompletionKind::Snippet, &text, &builder).detail =
            Some("required keys".to_owned());
    }

    fn key(&mut self, mapping: &Shape<'_>, name: &str, is_required: bool) {
        let shape = mapping.step(&Step::Key(name.to_owned()), None);
        if shape.is_hidden() {
            return;
        }
        let mut variants = vec![(self.builder(), if is_required { " (required)" } else { "" })];
        if !self.has_value()
            && shape.types() == ["object"]
            && (1..=MAX_DEFAULTS).contains(&body::optional_defaults(&shape).len())
        {
            variants.push((self.builder().with_defaults(), ", with its defaults"));
        }
        for (mut builder, note) in variants {
            let text = self.entry(name, |builder| builder.value(&shape, 0), &mut builder);
            let completion = self.add(name, CompletionKind::Key, &text, &builder);
            completion.detail =
                Some(clip((shape.types().join(" or ") + note).trim(), MAX_LABEL).into_owned())
                    .filter(|detail| !detail.is_empty());
            completion.documentation = description(&shape);
            completion.is_deprecated = shape.deprecation().is_some();
        }
    }

    /// The key `name`, with as much of its colon and its value as is not there yet.
    fn entry(
        &self,
        name: &str,
        value: impl FnOnce(&mut Builder) -> Body,
        builder: &mut Builder,
    ) -> String {
        let key = builder.key(name, self.slot.word.quote);
        if self.slot.word.has_colon {
            key
        } else if self.has_value() {
            key + ":"
        } else {
            self.slot.layout.entries(&[(key, value(builder))])
        }
    }

    fn item(&mut self, shape: &Shape<'_>, list: &Shape<'_>) {
        let is_set = list.keyword("uniqueItems").any(|flag| *flag == true);
        let siblings = self.node.parent().filter(|_| is_set).into_iter().flat_map(Cursor::children);
        self.values(shape, &siblings.filter_map(json::scalar).collect::<Vec<_>>());
        if self.slot.is_new_item()
            && list.types().contains(&"array")
            && (shape.properties().is_empty() || shape.types().contains(&"string"))
        {
            let completion = self.add("…", CompletionKind::Snippet, "$0", &self.builder());
            (completion.detail, completion.documentation) =
                (Some("new item".to_owned()), description(shape));
        }
    }

    /// `taken` are the values that may not be repeated.
    fn values(&mut self, shape: &Shape<'_>, taken: &[Value]) {
        let (types, default) =
            (shape.types(), shape.keyword("default").find(|default| !body::is_empty(default)));
        let mut listed = shape.values();
        listed.sort_by_key(|allowed| (allowed.is_deprecated, Some(allowed.value) != default));
        let is_listed = |value: &Value| listed.iter().any(|allowed| allowed.value == value);
        if let Some(default) =
            default.filter(|default| !is_listed(default) && !taken.contains(default))
        {
            self.value(default).detail = Some("default".to_owned());
        }
        for allowed in
            listed.iter().filter(|allowed| !allowed.is_hidden && !taken.contains(allowed.value))
        {
            let completion = self.value(allowed.value);
            completion.detail = (Some(allowed.value) == default).then(|| "default".to_owned());
            completion.documentation = allowed.description.map(crate::schemas::shortened);
            completion.is_deprecated = allowed.is_deprecated;
        }
        self.snippets(shape);
        if shape.is_closed() {
            return;
        }
        let examples = shape.keyword("examples").filter_map(Value::as_array).flatten();
        for example in
            examples.chain(shape.keyword("example")).filter(|example| !taken.contains(example))
        {
            self.value(example).detail = Some("example".to_owned());
        }
        for (name, value) in
            [("boolean", true.into()), ("boolean", false.into()), ("null", Value::Null)]
        {
            if types.contains(&name) {
                self.value(&value);
            }
        }
        // In a block, the slots for a key and for an item give these.
        for (name, label) in [("object", "{}"), ("array", "[]")] {
            if self.slot.word.is_in_flow && types.contains(&name) {
                let mut builder = self.builder();
                let body = if name == "object" {
                    builder.mapping(shape, 0)
                } else {
                    builder.sequence(shape, 0)
                };
                self.add(label, CompletionKind::Snippet, &self.slot.layout.value(&body), &builder);
            }
        }
    }

    fn value(&mut self, value: &Value) -> &mut Completion {
        let builder = self.builder();
        let text = self.slot.layout.value(&builder.literal(value, self.slot.word.quote));
        let label = value
            .as_str()
            .filter(|text| !text.is_empty())
            .map_or_else(|| value.to_string(), str::to_owned);
        self.add(&label, CompletionKind::Value, &text, &builder)
    }

    fn snippets(&mut self, shape: &Shape<'_>) {
        for snippet in shape.keyword("defaultSnippets").filter_map(Value::as_array).flatten() {
            let text = match (snippet.get("body"), snippet["bodyText"].as_str()) {
                (Some(body), _) => self.template(body),
                (None, Some(text)) if self.slot.role == Role::Value => {
                    Some(self.slot.layout.verbatim(text))
                }
                _ => None,
            };
            let Some(text) = text else { continue };
            let label = snippet["label"]
                .as_str()
                .map_or_else(|| super::snippet::to_plain(&text).replace('\n', " "), str::to_owned);
            let about = ["description", "markdownDescription"]
                .into_iter()
                .find_map(|name| snippet[name].as_str());
            self.add(&label, CompletionKind::Snippet, &text, &self.builder()).documentation =
                about.map(crate::schemas::shortened);
        }
    }

    /// For a key's slot, the entries of `template` that the mapping lacks.
    fn template(&self, template: &Value) -> Option<String> {
        if self.slot.role == Role::Value {
            return Some(self.slot.layout.value(&self.builder().template(template)));
        }
        let mut entries = template.as_object()?.clone();
        entries.retain(|name, _| !self.present.contains(name));
        match self.builder().template(&entries.into()) {
            Body::Mapping(entries) if !entries.is_empty() && !self.has_value() => {
                Some(self.slot.layout.entries(&entries))
            }
            _ => None,
        }
    }

    fn proposal(&mut self, Proposal { label, kind, detail, content }: Proposal) {
        let mut builder = self.builder();
        let text = match (content, self.slot.role) {
            (Content::Value(value), Role::Value) => {
                builder.opens_list = kind == CompletionKind::File && label.ends_with('/');
                let written =
                    self.slot.layout.value(&builder.literal(&value, self.slot.word.quote));
                // The cursor stays in the string, for the next part of the path.
                match written.strip_suffix(['"', '\'']).filter(|_| builder.opens_list) {
                    Some(open) => format!("{open}$0{}", &written[open.len()..]),
                    None => written,
                }
            }
            (Content::Entry(name, value), Role::Key) if !self.present.contains(&name) => {
                let body = |builder: &mut Builder| match value {
                    Value::Null => builder.blank(Some("string"), true),
                    _ => builder.literal(&value, None),
                };
                self.entry(&name, body, &mut builder)
            }
            (Content::Template(template), _) => match self.template(&template) {
                Some(text) => text,
                None => return,
            },
            _ => return,
        };
        self.add(&label, kind, &text, &builder).detail =
            detail.map(|detail| clip(&detail, MAX_LABEL).into_owned());
    }

    /// Adds a completion that inserts the snippet `text`, which `builder` has made.
    fn add(
        &mut self,
        label: &str,
        kind: CompletionKind,
        text: &str,
        builder: &Builder,
    ) -> &mut Completion {
        let Slot { word, lead, commas, .. } = self.slot;
        let lead = if text.starts_with('\n') { "" } else { lead };
        let mut snippet = format!("{lead}{text}{}", commas.after);
        // A lone stop at the end is simply where the cursor lands.
        if builder.stops == 1 && snippet.ends_with("$1") && !snippet.ends_with("\\$1") {
            snippet.replace_range(snippet.len() - 1.., "0");
        }
        let label = clip(label, MAX_LABEL);
        let dash = if self.slot.is_new_item() { "- " } else { "" };
        let filter = word
            .quote
            .map(|quote| format!("{quote}{label}{quote}"))
            .or((!dash.is_empty()).then(|| label.to_string()));
        self.found.push(Completion {
            snippet,
            filter,
            also_insert: commas.before.map(|end| (end, ",")),
            opens_list: builder.opens_list,
            ..Completion::word(&format!("{dash}{label}"), kind, word.range.clone())
        });
        self.found.last_mut().expect("one has just been added")
    }
}

//! Tells the errors that depend on something which is filled in later.

use base::{json, text::is_templated};
use jsonschema::{
    ValidationError,
    error::{TypeKind, ValidationErrorKind as Kind},
};
use semi_index::{Cursor, Step, Style};

use super::Validation;
use crate::{Mismatch, load::GAP, shape::follow};

impl<'d> Validation<'_, 'd> {
    /// The key and the value at `steps`, unless something opaque or conditional is on the way.
    pub(super) fn reach(&self, steps: &mut [Step]) -> Option<(Option<Cursor<'d>>, Cursor<'d>)> {
        let (mut key, mut node) = (None, Some(self.root).filter(|&root| !self.is_opaque(root))?);
        let mut outer_key = None;
        for step in steps {
            if let (Step::Item(position), true) = (&*step, node.kind().is_mapping()) {
                *step = Step::Key(position.to_string());
            }
            (key, node) = follow(node, step).filter(|&(_, node)| !self.is_opaque(node))?;
            let own = key.unwrap_or(node);
            if key.is_some_and(|key| is_templated(&key.key_text()))
                || !self.is_under(own, outer_key)
            {
                return None;
            }
            outer_key = Some(own);
        }
        Some((key, node))
    }

    pub(super) fn is_under(&self, node: Cursor<'_>, parent: Option<Cursor<'_>>) -> bool {
        self.context.branches.is_none_or(|branches| {
            branches.is_certainly_under(node.start(), parent.unwrap_or(self.root).start())
        })
    }

    /// Returns true if `error` comes from a `then` or an `else` whose condition looks at a collection
    /// that may get more entries. `steps` lead to the error's value.
    pub(super) fn rests_on_open_condition(
        &self,
        error: &ValidationError<'_>,
        steps: &[Step],
    ) -> bool {
        if self.context.branches.is_none() {
            return false;
        }
        let (mut node, mut steps) = (self.root, steps.iter());
        let mut keywords = error.evaluation_path().as_str().split('/');
        while let Some(keyword) = keywords.next() {
            match keyword {
                "then" | "else" if self.may_grow(node) => return true,
                "properties" | "patternProperties" => drop(keywords.next()),
                "additionalProperties" | "items" | "prefixItems" | "additionalItems" => {}
                _ => continue,
            }
            let Some((_, child)) = steps.next().and_then(|step| follow(node, step)) else { break };
            node = child;
        }
        false
    }

    fn may_grow(&self, node: Cursor<'_>) -> bool {
        self.context.branches.is_some_and(|branches| branches.may_grow(node))
    }

    /// Whether a tool replaces the node before its schema applies.
    fn is_opaque(&self, node: Cursor<'_>) -> bool {
        let text = self.context.file.text();
        let is_placeholder = || {
            node.value().is_some_and(|value| {
                (self.context.branches.is_some() && is_templated(&value))
                    || self.schema.dialect.is_some_and(|dialect| dialect.is_placeholder(&value))
            })
        };
        let is_action = text.byte(node.start()) == b'{'
            && text.byte(node.start() + 1) == b'{'
            && self.context.file.language().is_yaml();
        let has_action = || {
            node.kind().is_leaf()
                && self.context.branches.is_some_and(|branches| branches.has_action(node.range()))
        };
        let is_unrepresentable = || {
            node.style() == Some(Style::Plain)
                && matches!(&*node.key_text().to_lowercase(), ".inf" | "-.inf" | "+.inf" | ".nan")
        };
        node.tag().is_some_and(|tag| !tag.starts_with("!!") && tag != "!")
            || (is_action && node != self.root)
            || has_action()
            || is_placeholder()
            || is_unrepresentable()
    }

    pub(super) fn is_excused(&self, kind: &Kind, node: Cursor<'_>, steps: &[Step]) -> bool {
        // An action may render a value where there is none, or more entries and items.
        let is_null = || json::scalar(node).is_some_and(|value| value.is_null());
        let may_be_rendered =
            || is_null() || !(node.kind().is_leaf() || matches!(kind, Kind::Type { .. }));
        if self.may_grow(node) && may_be_rendered() {
            return true;
        }
        if let Some(dialect) = self.schema.dialect
            && dialect.excuses(self.context, node, steps, &mismatch(kind))
        {
            return true;
        }
        match kind {
            Kind::Not { schema } if schema.get(GAP).is_some() => true,
            Kind::Format { .. } if is_templated(&node.key_text()) => true,
            Kind::Type { .. }
            | Kind::Required { .. }
            | Kind::MinItems { .. }
            | Kind::MaxItems { .. }
            | Kind::MinProperties { .. }
            | Kind::MaxProperties { .. } => false,
            _ => node.descendants().any(|inner| self.is_opaque(inner)),
        }
    }
}

fn mismatch(kind: &Kind) -> Mismatch<'_> {
    match kind {
        Kind::Required { property } => Mismatch::MissingKey(property.as_str().unwrap_or_default()),
        Kind::Type { kind: TypeKind::Single(one) } => Mismatch::Type(vec![one.to_string()]),
        Kind::Type { kind: TypeKind::Multiple(many) } => {
            Mismatch::Type(many.iter().map(|one| one.to_string()).collect())
        }
        _ => Mismatch::Other,
    }
}

//! The index of a text that a grammar describes.
//!
//! Its elements are nodes in IB and BP like any others. Their names and ends, which no rescan could
//! find without parsing again, are in a table beside.

use std::{borrow::Cow, ops::Range, sync::Arc};

use super::Cursor;
use crate::{Error, Step, bytes::lossy};

#[derive(Debug, Default)]
pub(super) struct Elements {
    /// By node number.
    pub(super) all: Vec<Element>,
    pub(super) names: Vec<Arc<str>>,
    pub(super) problem: Option<Error>,
    #[cfg(feature = "grammar")]
    pub(super) grammar: Option<crate::Grammar>,
}

#[derive(Clone, Debug)]
pub(super) struct Element {
    pub(super) name: u32,
    pub(super) end: u32,
    /// Empty if it has none.
    pub(super) label: Range<u32>,
}

impl<'a> Cursor<'a> {
    /// The name of the rule that an element matches.
    pub fn rule_name(self) -> Option<&'a str> {
        Some(self.index.elements.as_ref()?.names.get(self.element()?.name as usize)?)
    }

    /// The bytes of an element's attribute called `name` or `key`.
    pub fn label_range(self) -> Option<Range<usize>> {
        let label = &self.element()?.label;
        (!label.is_empty()).then_some(label.start as usize..label.end as usize)
    }

    #[inline]
    pub(super) fn element(self) -> Option<&'a Element> {
        self.index.elements.as_ref()?.all.get(self.number() as usize)
    }

    /// An element's steps, last first: its label; or its rule, with its position among the siblings
    /// of that rule.
    pub(super) fn element_steps(self) -> impl Iterator<Item = Step> {
        let is_alike = |other: &Cursor<'_>| {
            other.label_range().is_none() && other.rule_name() == self.rule_name()
        };
        let place = self.label_range().is_none().then(|| {
            let before =
                std::iter::successors(self.previous_sibling(), |node| node.previous_sibling())
                    .filter(is_alike)
                    .count();
            let mut after = std::iter::successors(self.next_sibling(), |node| node.next_sibling());
            (before > 0 || after.any(|node| is_alike(&node))).then_some(Step::Item(before))
        });
        place.flatten().into_iter().chain([Step::Key(self.element_key().into_owned())])
    }

    /// The element that `steps` lead to from this node.
    pub(super) fn descend_elements(mut self, mut steps: &[Step]) -> Option<Cursor<'a>> {
        while !steps.is_empty() {
            let (key, place);
            (key, place, steps) = match steps {
                [Step::Key(key), Step::Item(place), rest @ ..] => (key, *place, rest),
                [Step::Key(key), rest @ ..] => (key, 0, rest),
                _ => return None,
            };
            self = self.children().filter(|child| child.element_key() == **key).nth(place)?;
        }
        Some(self)
    }

    fn element_key(self) -> Cow<'a, str> {
        self.label_range().map_or(self.rule_name().unwrap_or_default().into(), |label| {
            lossy(self.index.text.read(label))
        })
    }
}

//! Label selectors.

use base::merge;
use semi_index::Cursor;

pub(super) type Labels = Vec<(Box<str>, Box<str>)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Selector(pub(super) Vec<Requirement>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Requirement {
    pub(super) key: Box<str>,
    /// `None` for any value.
    pub(super) values: Option<Vec<Box<str>>>,
    is_negated: bool,
    /// Where it is written.
    pub(super) range: std::ops::Range<usize>,
}

pub(super) fn labels(mapping: Option<Cursor<'_>>) -> Labels {
    let entries = mapping.into_iter().flat_map(|mapping| merge::entries(mapping, merge::resolved));
    entries.map(|(key, value)| (key.key_text().into(), value.key_text().into())).collect()
}

impl Selector {
    /// Either form: a mapping of labels, or `matchLabels` and `matchExpressions`.
    pub(super) fn of(selector: Cursor<'_>) -> Selector {
        let mut requirements = Vec::new();
        let equalities = merge::field(selector, "matchLabels").unwrap_or(selector);
        for (key, value) in merge::entries(equalities, merge::resolved)
            .into_iter()
            .filter(|(_, value)| merge::resolved(*value).kind().is_leaf())
        {
            let (values, range) =
                (Some(vec![value.key_text().into()]), key.start()..value.range().end);
            requirements.push(Requirement {
                key: key.key_text().into(),
                values,
                is_negated: false,
                range,
            });
        }
        for expression in merge::select(selector, "matchExpressions[]") {
            let Some(((_, key), (_, operator))) =
                merge::text(expression, "key").zip(merge::text(expression, "operator"))
            else {
                continue;
            };
            let values = || {
                merge::select(expression, "values[]")
                    .into_iter()
                    .map(|value| value.key_text().into())
                    .collect()
            };
            let (values, is_negated) =
                (operator.ends_with("In").then(values), operator.contains("Not"));
            requirements.push(Requirement {
                key: key.into(),
                values,
                is_negated,
                range: expression.range(),
            });
        }
        Selector(requirements)
    }

    /// The first requirement that `labels` do not meet.
    pub(super) fn first_unmet(&self, labels: &Labels) -> Option<&Requirement> {
        self.0.iter().find(|requirement| {
            let value =
                labels.iter().find(|(key, _)| *key == requirement.key).map(|(_, value)| value);
            let is_met = value.is_some_and(|value| {
                requirement.values.as_ref().is_none_or(|values| values.contains(value))
            });
            is_met == requirement.is_negated
        })
    }
}

//! What can be read off a [`Shape`].

use std::collections::HashSet;

use serde_json::Value;

use super::{
    Certainty, Shape, Subschema,
    fit::{as_list, type_of},
};

const MAX_VALUES: usize = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Property<'s> {
    pub name: &'s str,
    pub is_required: bool,
}

/// A value that `enum` or `const` lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AllowedValue<'s> {
    pub value: &'s Value,
    pub description: Option<&'s str>,
    pub is_deprecated: bool,
    /// Whether the schema asks editors not to offer it.
    pub is_hidden: bool,
}

impl<'s> Shape<'s> {
    pub fn keyword(&self, name: &str) -> impl Iterator<Item = &'s Value> {
        self.0.iter().filter_map(move |part| part.value.get(name))
    }

    /// The keys that the schema names, each once.
    pub fn properties(&self) -> Vec<Property<'s>> {
        let required = self.required();
        let mut names: Vec<&str> = Vec::new();
        // A key that a certain subschema forbids counts as seen.
        let mut seen = HashSet::new();
        for part in &self.0 {
            for (name, schema) in part.value["properties"].as_object().into_iter().flatten() {
                if *schema != false {
                    names.push(name);
                } else if part.certainty > Certainty::Possible {
                    seen.insert(name.as_str());
                }
            }
        }
        let patterns = self.keyword("patternProperties").filter_map(Value::as_object).flatten();
        names.extend(patterns.flat_map(|(pattern, _)| literals(pattern)));
        names.extend(
            self.property_names().values().iter().filter_map(|allowed| allowed.value.as_str()),
        );
        names.extend(self.keyword("required").flat_map(as_list).filter_map(Value::as_str));
        names.retain(|name| seen.insert(name));
        names
            .into_iter()
            .map(|name| Property { name, is_required: required.contains(&name) })
            .collect()
    }

    /// The shape of the keys themselves.
    pub fn property_names(&self) -> Shape<'s> {
        let parts =
            self.0.iter().filter_map(|part| Some(part.inner(part.value.get("propertyNames")?)));
        Shape::expand(parts.collect(), None)
    }

    /// The keys that a mapping here needs, whichever alternative it follows.
    pub fn required(&self) -> Vec<&'s str> {
        let binding = self.0.iter().filter(|part| part.certainty > Certainty::Possible);
        unique(
            binding
                .filter_map(|part| part.value.get("required"))
                .flat_map(as_list)
                .filter_map(Value::as_str),
        )
    }

    pub fn description(&self) -> Option<&'s str> {
        ["description", "markdownDescription", "title"]
            .into_iter()
            .find_map(|name| self.keyword(name).find_map(Value::as_str))
    }

    /// The stated types, and those of listed values.
    pub fn types(&self) -> Vec<&'s str> {
        let of_part = |part: &Subschema<'s>| -> Vec<&'s str> {
            match part.value.get("type") {
                Some(types) => as_list(types).iter().filter_map(Value::as_str).collect(),
                None => part.listed().iter().take(MAX_VALUES).map(type_of).collect(),
            }
        };
        let mut types = unique(self.0.iter().flat_map(of_part));
        if types.is_empty() {
            let hints =
                [("properties", "object"), ("patternProperties", "object"), ("items", "array")];
            types = unique(
                hints
                    .into_iter()
                    .filter(|(hint, _)| self.keyword(hint).next().is_some())
                    .map(|(_, name)| name),
            );
        }
        types
    }

    pub fn values(&self) -> Vec<AllowedValue<'s>> {
        let (mut values, mut seen) = (Vec::new(), HashSet::new());
        for part in &self.0 {
            let listed = part.listed();
            let is_own_branch = listed.len() == 1 && part.certainty != Certainty::Certain;
            for (position, value) in listed.iter().enumerate().take(MAX_VALUES - values.len()) {
                let texts = ["enumDescriptions", "markdownEnumDescriptions"]
                    .map(|name| &part.value[name][position]);
                let own =
                    ["description", "markdownDescription", "title"].map(|name| &part.value[name]);
                let mut texts = texts.into_iter().chain(own.into_iter().filter(|_| is_own_branch));
                values.extend(seen.insert(value).then(|| AllowedValue {
                    value,
                    description: texts.find_map(Value::as_str).filter(|text| !text.is_empty()),
                    is_deprecated: part.certainty != Certainty::Certain
                        && part.deprecation().is_some(),
                    is_hidden: part.value["doNotSuggest"] == true,
                }));
            }
        }
        values
    }

    /// Returns true if nothing but the listed values is allowed.
    pub fn is_closed(&self) -> bool {
        self.certain().any(|part| !part.listed().is_empty())
    }

    /// If the place is deprecated: the schema's advice, which may be empty.
    pub fn deprecation(&self) -> Option<&'s str> {
        self.certain().find_map(Subschema::deprecation)
    }

    /// Returns true if the schema asks editors not to offer the key.
    pub fn is_hidden(&self) -> bool {
        self.certain().any(|part| part.value["doNotSuggest"] == true)
    }

    /// The keys that each branch requires, for each `oneOf` with `count` branches.
    pub(crate) fn required_by_branch(&self, count: usize) -> Vec<Vec<Vec<&'s str>>> {
        let parts = self
            .0
            .iter()
            .filter(|part| part.value["oneOf"].as_array().is_some_and(|all| all.len() == count));
        parts
            .map(|part| part.list("oneOf").map(|branch| branch.alone().required()).collect())
            .collect()
    }

    /// Returns true if some subschema names both keys.
    pub(crate) fn declares_both(&self, one: &str, other: &str) -> bool {
        self.keyword("properties")
            .any(|names| names.get(one).is_some() && names.get(other).is_some())
    }

    fn certain(&self) -> impl Iterator<Item = &Subschema<'s>> {
        self.0.iter().filter(|part| part.certainty == Certainty::Certain)
    }
}

impl<'s> Subschema<'s> {
    fn alone(self) -> Shape<'s> {
        Shape::expand(vec![Subschema { certainty: Certainty::Certain, ..self }], None)
    }

    fn listed(&self) -> &'s [Value] {
        let constant = self.value.get("const").map(std::slice::from_ref);
        constant.or(self.value["enum"].as_array().map(Vec::as_slice)).unwrap_or_default()
    }

    fn deprecation(&self) -> Option<&'s str> {
        let flag = &self.value["deprecated"];
        self.value["deprecationMessage"]
            .as_str()
            .or(flag.as_str())
            .or((*flag == true).then_some(""))
    }
}

/// The words of a pattern such as `^(a|b)$`. There are none if it matches anything else.
fn literals(pattern: &str) -> Vec<&str> {
    let inner =
        pattern.strip_prefix('^').and_then(|rest| rest.strip_suffix('$')).unwrap_or_default();
    let grouped = inner
        .strip_prefix("(?:")
        .or(inner.strip_prefix('('))
        .and_then(|rest| rest.strip_suffix(')'));
    let words: Vec<_> = grouped.unwrap_or(inner).split('|').collect();
    let is_word = |word: &&str| {
        !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
    };
    if words.iter().all(is_word) { words } else { Vec::new() }
}

fn unique<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        kept.extend((!kept.contains(&item)).then_some(item));
        kept
    })
}

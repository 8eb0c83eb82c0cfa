//! The named templates that a file defines.

use std::ops::Range;

use base::Document;
use semi_index::{ActionRole, TemplateDialect};

use crate::{Template, go, template::is_helper_name};

pub struct NamedTemplate {
    /// Without its quotes.
    pub name: Range<usize>,
    /// From `define` to its `end`, or to the last action.
    pub range: Range<usize>,
}

/// The named templates of a file of helpers, such as `_helpers.tpl`. They are all the structure that
/// it has. `None` for any other file.
pub fn helpers(document: &Document) -> Option<Vec<NamedTemplate>> {
    let has_helpers =
        document.index.template() == Some(TemplateDialect::Go) && is_helper_name(&document.path);
    Some(Template::of(has_helpers.then_some(document)?)?.named_templates())
}

impl Template {
    /// The outermost `define` and `block` actions, in order.
    pub fn named_templates(&self) -> Vec<NamedTemplate> {
        let (mut found, mut depth) = (Vec::<NamedTemplate>::new(), 0_usize);
        for action in &self.actions {
            let name = (action.role == ActionRole::Define && depth == 0)
                .then(|| go::parse(&self.code(action), action.range.start).name);
            match (action.role, name.flatten()) {
                (_, Some(name)) => {
                    found.push(NamedTemplate { name, range: action.range.clone() });
                    depth = 1;
                }
                _ if depth == 0 => continue,
                (ActionRole::Open | ActionRole::Define, _) => depth += 1,
                (ActionRole::End, _) => depth -= 1,
                _ => {}
            }
            found.last_mut().into_iter().for_each(|open| open.range.end = action.range.end);
        }
        found
    }
}

//! The objects of a document, for a report that lists them one by one.

use std::ops::Range;

use base::{Document, Files, merge};
use schema::Store;
use semi_index::Cursor;

use super::{Identity, kinds::Api, settings, validation::Model};

/// A document, or an item of a list. Fields that it lacks are empty.
#[derive(Clone, Debug, Default)]
pub struct Resource {
    pub range: Range<usize>,
    pub api_version: String,
    pub kind: String,
    pub name: String,
    pub generate_name: String,
    pub namespace: String,
}

/// What can be said about a resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Validated,
    /// The cluster serves it, in an alpha or beta version that has no schema here.
    OnlyServed,
    Unknown,
}

impl Resource {
    /// The resources in the document whose value is `root`.
    pub fn all_in(root: Cursor<'_>) -> Vec<Resource> {
        let is_list = merge::text(root, "kind").is_some_and(|(_, kind)| kind.ends_with("List"));
        match root.get("items").filter(|_| is_list) {
            Some(items) => items.children().map(Resource::new).collect(),
            None => vec![Resource::new(root)],
        }
    }

    fn new(root: Cursor<'_>) -> Resource {
        let text =
            |path| merge::text(root, path).map(|(_, text)| text.into_owned()).unwrap_or_default();
        Resource {
            range: root.range(),
            api_version: text("apiVersion"),
            kind: text("kind"),
            name: text("metadata.name"),
            generate_name: text("metadata.generateName"),
            namespace: text("metadata.namespace"),
        }
    }

    /// `file` is the one that holds the resource.
    pub fn coverage(&self, store: &Store, files: &Files, file: &Document) -> Coverage {
        let (api_version, kind) = (self.api_version.as_str().into(), self.kind.as_str().into());
        let identity = Identity { api_version, kind };
        match Api::find(&self.api_version, &self.kind) {
            Some(api) if !api.is_served(settings::release(files, &file.path)) => Coverage::Unknown,
            _ if Model::find(store, files, file, &identity).is_some() => Coverage::Validated,
            Some(_) => Coverage::OnlyServed,
            None => Coverage::Unknown,
        }
    }
}

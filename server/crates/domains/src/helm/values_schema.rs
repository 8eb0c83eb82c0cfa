//! A chart's `values.schema.json`, which applies to its values.

use std::path::Path;

use base::{
    Document, Files,
    json::{self, Typing},
    rule::DocumentContext,
    uri,
};
use schema::{Choice, Dialect, Mismatch, SchemaSource, Store};
use semi_index::{Cursor, Step};

use super::{Helm, chart::is_chart};

pub(super) const FILE_NAME: &str = "values.schema.json";

impl SchemaSource for Helm {
    fn may_apply(&self, _: &[u8], path: &Path) -> bool {
        may_hold_values(path)
    }

    fn choices<'d>(
        &self,
        store: &Store,
        files: &Files,
        file: &'d Document,
        root: Cursor<'d>,
    ) -> Vec<Choice<'d>> {
        let Some(folder) = file.folder().filter(|_| may_hold_values(&file.path)) else {
            return Vec::new();
        };
        // `ci` holds the values that the chart is tested with.
        let chart = folder.parent().filter(|_| folder.ends_with("ci")).unwrap_or(folder);
        let path = chart.join(FILE_NAME);
        if !files.is_file(&path) || !is_chart(files, chart) {
            return Vec::new();
        }
        let name = uri::from_path(&path);
        vec![Choice {
            root,
            schema: store.in_dialect(files, &name, &Values),
            name,
            reason: "the chart",
            origin: root.start()..root.start(),
            is_guess: *file.path != chart.join("values.yaml"),
        }]
    }
}

pub(super) fn may_hold_values(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let stem = name.strip_suffix(".yaml").or(name.strip_suffix(".yml"));
    stem.is_some_and(|stem| stem.split(['.', '-', '_']).any(|word| word == "values"))
}

/// Helm validates the values after it has merged those of the user into them.
struct Values;

impl Dialect for Values {
    fn typing(&self) -> Option<Typing> {
        Some(Typing::Yaml11)
    }

    fn is_placeholder(&self, _: &str) -> bool {
        false
    }

    fn allows_key(&self, _: &str) -> bool {
        false
    }

    /// An empty value is a blank for the user to fill in.
    fn excuses(
        &self,
        _: &DocumentContext<'_>,
        node: Cursor<'_>,
        _: &[Step],
        mismatch: &Mismatch<'_>,
    ) -> bool {
        match json::scalar(node) {
            Some(value) => {
                value.is_null() || (value == "" && !matches!(mismatch, Mismatch::Type(_)))
            }
            None => {
                matches!(mismatch, Mismatch::MissingKey(_))
                    || node.first_child().is_none() && matches!(mismatch, Mismatch::Other)
            }
        }
    }

    fn is_partial(&self, _: &DocumentContext<'_>, _: Cursor<'_>) -> bool {
        true
    }
}

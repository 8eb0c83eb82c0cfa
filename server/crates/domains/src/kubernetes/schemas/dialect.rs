//! Where the API server, and the tools before it, accept what a schema would reject.

use base::{json, rule::DocumentContext, text::is_templated};
use schema::{Dialect, Mismatch};
use semi_index::{Cursor, Step, Style};

use crate::kustomize;

pub(super) struct ApiServer;

impl Dialect for ApiServer {
    fn is_placeholder(&self, value: &str) -> bool {
        is_templated(value)
    }

    /// The directives of a strategic merge patch, such as `$patch`.
    fn allows_key(&self, name: &str) -> bool {
        name.starts_with('$')
    }

    fn excuses(
        &self,
        context: &DocumentContext<'_>,
        node: Cursor<'_>,
        steps: &[Step],
        mismatch: &Mismatch<'_>,
    ) -> bool {
        // Null means that the field is not set.
        if json::scalar(node).is_some_and(|value| value.is_null()) {
            return true;
        }
        match mismatch {
            Mismatch::Type(wanted) => {
                yaml_1_1_type(node).is_some_and(|own| wanted.iter().any(|wanted| wanted == own))
            }
            Mismatch::MissingKey(_) if matches!(steps, [Step::Key(key), ..] if key == "status") => {
                true
            }
            Mismatch::MissingKey("selector") => {
                kustomize::may_be_labelled(context.files, &context.file.path)
            }
            Mismatch::MissingKey(_) | Mismatch::Other => false,
        }
    }

    fn is_partial(&self, context: &DocumentContext<'_>, root: Cursor<'_>) -> bool {
        kustomize::is_patch(context.files, &context.file.path, root)
    }
}

/// The type of a scalar that is a string in YAML 1.2 but not in 1.1, which Kubernetes reads.
fn yaml_1_1_type(node: Cursor<'_>) -> Option<&'static str> {
    let text = node.value().filter(|_| node.style() == Some(Style::Plain))?.to_lowercase();
    match &*text {
        "yes" | "no" | "on" | "off" | "y" | "n" => Some("boolean"),
        _ if text.contains('_') && text.replace('_', "").parse::<i64>().is_ok() => Some("integer"),
        _ => None,
    }
}

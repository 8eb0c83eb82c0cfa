//! Ansible parses its playbooks, tasks and variables as YAML, and renders each value later.

use std::path::Path;

use base::{Document, domain::Domain, paths::folders_above};
use semi_index::Cursor;

/// The folders of a role that hold YAML.
const ROLE_FOLDERS: [&str; 5] = ["tasks", "handlers", "defaults", "vars", "meta"];

pub(crate) struct Ansible;

impl Domain for Ansible {
    fn name(&self) -> &'static str {
        "Ansible"
    }

    fn parses_before_rendering(&self, file: &Document) -> bool {
        !is_in_templates(&file.path) && (is_playbook(file) || has_tasks_or_variables(&file.path))
    }
}

/// Whether the file is rendered first: as a role's template, or as part of a project's skeleton.
fn is_in_templates(path: &Path) -> bool {
    let is_rendered = |folder: &Path| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        name == "templates" || name.contains("{{")
    };
    folders_above(path).any(is_rendered)
}

fn is_playbook(file: &Document) -> bool {
    let root = file.index.document(0).and_then(Cursor::first_child);
    let is_play =
        |item: Cursor<'_>| ["hosts", "import_playbook"].iter().any(|key| item.get(key).is_some());
    root.filter(|root| root.kind().is_sequence()).and_then(Cursor::first_child).is_some_and(is_play)
}

fn has_tasks_or_variables(path: &Path) -> bool {
    let is_main = path.file_stem().is_some_and(|stem| stem == "main");
    folders_above(path).take(3).enumerate().any(|(height, folder)| {
        let is_in_roles = folder.ancestors().nth(2).is_some_and(|roles| roles.ends_with("roles"));
        let is_in_role = ROLE_FOLDERS.iter().any(|name| folder.ends_with(name));
        folder.ends_with("group_vars")
            || folder.ends_with("host_vars")
            || is_in_role && (is_in_roles || is_main && height == 0)
    })
}

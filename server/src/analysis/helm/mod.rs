//! Helm templates. The index reads past their actions; this knows what the actions mean.

mod certainty;
mod hanging;
pub(super) mod links;
mod template;

use std::path::Path;

pub(super) use hanging::key_above;
pub(crate) use template::Template;

/// The folder of the chart that `path` is a template of.
pub(crate) fn chart_of(path: &Path) -> Option<&Path> {
    let templates = path
        .ancestors()
        .skip(1)
        .filter(|folder| folder.is_absolute() && folder.ends_with("templates"));
    templates.filter_map(Path::parent).find(|chart| is_chart(chart))
}

fn is_chart(folder: &Path) -> bool {
    folder.join("Chart.yaml").is_file()
}

//! Finds objects anywhere by a loose `Kind/name`.

use super::{Files, Target};

const MAX_RESULTS: usize = 256;

/// Best first, each with its namespace.
pub(crate) fn symbols(files: &Files<'_>, query: &str) -> Vec<(Target, Option<Box<str>>)> {
    let query: Vec<_> = query.to_lowercase().chars().filter(|c| !c.is_whitespace()).collect();
    let mut found = Vec::new();
    files.each_summary(None, &mut |path, summary| {
        for object in summary.objects.iter().filter(|object| !object.name.is_empty()) {
            let title = object.title();
            if let Some(gaps) = gaps(&query, &title.to_lowercase()) {
                found.push((
                    gaps,
                    Target { path: path.clone(), range: object.range.clone(), title },
                    object.namespace.clone(),
                ));
            }
        }
    });
    found.sort_by(|(a_gaps, a, _), (b_gaps, b, _)| {
        (a_gaps, a.title.len(), &a.title, &a.path).cmp(&(b_gaps, b.title.len(), &b.title, &b.path))
    });
    found.into_iter().take(MAX_RESULTS).map(|(_, target, namespace)| (target, namespace)).collect()
}

/// In how many pieces, less one, `title` holds the characters of `query` in order.
fn gaps(query: &[char], title: &str) -> Option<usize> {
    if title.contains(&query.iter().collect::<String>()) {
        return Some(0);
    }
    let mut rest = title.chars();
    query
        .iter()
        .map(|&wanted| rest.position(|c| c == wanted).map(|skipped| skipped.min(1)))
        .sum::<Option<usize>>()
        .map(|gaps| gaps + 1)
}

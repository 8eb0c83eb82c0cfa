//! Finds objects anywhere by a loose `Kind/name`.

use base::{Files, domain::WorkspaceSymbol};

const MAX_RESULTS: usize = 256;

/// The objects that match `query`, best first.
pub fn symbols(files: &Files, query: &str) -> Vec<WorkspaceSymbol> {
    let query: Vec<_> = query.to_lowercase().chars().filter(|c| !c.is_whitespace()).collect();
    let mut found = Vec::new();
    for domain in domains::ALL {
        domain.each_symbol(files, &mut |symbol| {
            let gaps = gaps(&query, &symbol.target.title.to_lowercase());
            found.extend(gaps.map(|gaps| (gaps, symbol)));
        });
    }
    fn rank((gaps, WorkspaceSymbol { target, .. }): &(usize, WorkspaceSymbol)) -> impl Ord {
        (gaps, target.title.len(), &target.title, &target.path)
    }
    found.sort_by(|a, b| rank(a).cmp(&rank(b)));
    found.into_iter().take(MAX_RESULTS).map(|(_, symbol)| symbol).collect()
}

/// How scattered the characters of `query` are in `title`: 0 if they stand together, and `None` if
/// they are not all there in order.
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

//! The files that a kustomization lists: as links, and as completions.

use base::{
    Document, Files, merge, paths,
    writing::{Content, FileLink, Proposal, path_proposals},
};
use semi_index::Cursor;

use super::{FILE_LISTS, FILE_NAMES, Listing, is_kustomization};

pub(super) fn links(files: &Files, file: &Document) -> Vec<FileLink> {
    let Some(listing) = file.summary::<Listing>() else { return Vec::new() };
    let links = listing.0.iter().filter_map(|listed| {
        Some(FileLink {
            range: listed.range.clone(),
            path: listed.resolve(files, &file.path)?.into(),
        })
    });
    links.collect()
}

pub(super) fn proposals(
    files: &Files,
    file: &Document,
    word: Cursor<'_>,
    typed: &str,
) -> Vec<Proposal> {
    let Some(root) = word.document().first_child().filter(|_| !word.is_key()) else {
        return Vec::new();
    };
    let has_kind = merge::text(root, "kind")
        .is_some_and(|(_, kind)| matches!(&*kind, "Kustomization" | "Component"));
    let mut lists = FILE_LISTS.iter().filter(|_| has_kind || is_kustomization(&file.path));
    let Some((path, _)) = lists.find(|(path, _)| merge::select(root, path).contains(&word)) else {
        return Vec::new();
    };
    // Only a generator takes files of any kind.
    let is_wanted = |name: &str| {
        path.contains("Generator")
            || [".yaml", ".yml", ".json"].iter().any(|end| name.ends_with(end))
    };
    let listed: Vec<_> = merge::select(root, path).into_iter().map(Cursor::key_text).collect();
    let mut found =
        path_proposals(files, file, typed, |name| is_wanted(name) && !FILE_NAMES.contains(&name));
    for proposal in found.iter_mut().filter(|proposal| !proposal.label.ends_with("../")) {
        let folder = proposal
            .label
            .strip_suffix('/')
            .and_then(|name| Some((name.to_owned(), paths::beside(&file.path, name)?)));
        // A folder with a kustomization of its own is an entry, and not the way to one.
        if let Some((name, folder)) = folder
            && FILE_NAMES.iter().any(|own| files.is_file(&folder.join(own)))
        {
            (proposal.content, proposal.label) = (Content::Value(name.as_str().into()), name);
        }
    }
    found.retain(|proposal| {
        listed
            .iter()
            .all(|name| name.trim_start_matches("./") != proposal.label.trim_start_matches("./"))
    });
    found
}

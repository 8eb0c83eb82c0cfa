//! The problems that go away before an object reaches the API server, or whose object never does.

use std::path::Path;

use base::{rule::DocumentContext, text::contains};
use semi_index::{Cursor, Text};

use super::report::{Cause, Problem};
use crate::{
    kubernetes::decode::Node,
    kustomize::{self, Supplied},
};

/// How much of a file's start is searched for a sign of ytt.
const HEAD_BYTES: usize = 4096;
/// The fields of a container that patches usually set. None of them says what the container runs.
const SETTINGS: [&str; 6] =
    ["env", "envFrom", "volumeMounts", "resources", "securityContext", "imagePullPolicy"];

/// Removes the problems of one object that are excused. `cursor` and `object` are its root.
pub(super) fn apply(
    context: &DocumentContext<'_>,
    cursor: Cursor<'_>,
    object: Node<'_>,
    problems: &mut Vec<Problem>,
) {
    let DocumentContext { files, file, document, .. } = *context;
    let keep_up_to =
        |problems: &mut Vec<Problem>, last| problems.retain(|problem| problem.cause <= last);

    if let Some(branches) = context.branches {
        // Actions may add keys, and two values may be in branches that exclude each other.
        let end = document.next_sibling().map_or(usize::MAX, Cursor::start);
        let is_fixed = branches.has_fixed_shape(document.start()..end);
        let last = if is_fixed { Cause::Conflict } else { Cause::Identity };
        // A missing key is reported at its mapping's key, or at that mapping's first key.
        let is_settled = |problem: &Problem| {
            let around = file.index.locate_offset(problem.range.start).and_then(Cursor::parent);
            problem.cause == Cause::MissingKey
                && around.is_some_and(|around| !branches.may_grow(around))
        };
        problems.retain(|problem| problem.cause <= last || is_settled(problem));
    }
    if problems.iter().all(|problem| problem.cause <= Cause::Value) {
        return;
    }
    let is_for_ytt = [&*file.text().read(0..HEAD_BYTES), object.raw().as_bytes()]
        .iter()
        .any(|text| contains(text, "#@"));
    if is_for_ytt || is_local(object) || kustomize::is_patch(files, &file.path, cursor) {
        return keep_up_to(problems, Cause::Value);
    }
    if is_assertion(&file.path, object) {
        return keep_up_to(problems, Cause::Conflict);
    }
    if may_get_image_elsewhere(context, object, problems) {
        problems
            .iter_mut()
            .for_each(|problem| problem.is_doubtful |= problem.cause >= Cause::MissingKey);
    }
    // What seems to be absent may be under a key that is misspelt or misplaced. An object that lacks
    // what its schema requires is a fragment, and one error says that.
    if problems.iter().any(|problem| matches!(problem.cause, Cause::UnknownKey | Cause::MissingKey))
    {
        keep_up_to(problems, Cause::MissingKey);
    }
    if kustomize::may_be_labelled(files, &file.path) {
        problems.retain_mut(|problem| {
            let is_kept = !is_kustomized(context, problem, object);
            // An overlay in another repository may still add it.
            problem.is_doubtful |= problem.cause == Cause::Absence;
            is_kept
        });
    }
}

/// Whether a kustomization or an overlay is likely to mend `problem`.
fn is_kustomized(context: &DocumentContext<'_>, problem: &Problem, object: Node<'_>) -> bool {
    let mentions = |words: &[&str]| {
        kustomize::supplies(context.files, &context.file.path, words) == Supplied::Yes
    };
    let text = |path| object.get(path).map(Node::text).unwrap_or_default();
    match problem.cause {
        Cause::Absence
            if ["`namespace`", "label"].iter().any(|own| problem.message.contains(own)) =>
        {
            true
        }
        // A patch or a replacement names its target by kind.
        Cause::Absence => mentions(&[&format!("kind: {}", text("kind"))]),
        Cause::MissingKey => {
            ["`selector`", "`namespace`"].iter().any(|key| problem.message.ends_with(key))
        }
        Cause::Identity => {
            let is_namespace = object.get("kind").is_some_and(|kind| kind.text() == "Namespace");
            is_namespace
                || object.get("metadata.namespace").is_some_and(|own| own.range() == problem.range)
        }
        _ => false,
    }
}

/// Whether a container lacks its image, and the object looks like a patch that no kustomization lists,
/// or has a trigger that sets the image.
fn may_get_image_elsewhere(
    context: &DocumentContext<'_>,
    object: Node<'_>,
    problems: &[Problem],
) -> bool {
    let only_adds_settings = |problem: &Problem| {
        let node = context.file.index.locate_offset(problem.range.start);
        let container =
            node.and_then(|node| if node.kind().is_mapping() { Some(node) } else { node.parent() });
        let keys = container.into_iter().flat_map(Cursor::entries).map(|(key, _)| key.key_text());
        let mut keys = keys.filter(|key| key != "name").peekable();
        keys.peek().is_some() && keys.all(|key| SETTINGS.contains(&&*key))
    };
    let annotations = object.get("metadata.annotations");
    let has_trigger =
        annotations.is_some_and(|all| all.entry("image.openshift.io/triggers").is_some());
    let is_fragment = problems.iter().any(|problem| problem.cause == Cause::MissingKey);
    let mut images = problems
        .iter()
        .filter(|problem| problem.cause == Cause::Absence && problem.message.ends_with("`image`"));
    images.any(|image| has_trigger || is_fragment || only_adds_settings(image))
}

/// Whether the object configures Kustomize or kpt, which leave it out of their output.
fn is_local(object: Node<'_>) -> bool {
    let keys = ["config.kubernetes.io/local-config", "config.kubernetes.io/function"];
    let annotations = object.get("metadata.annotations");
    annotations.is_some_and(|all| {
        keys.iter().any(|key| all.entry(key).is_some_and(|value| value.text() != "false"))
    })
}

/// Whether the object only says something of what a cluster has, as in a test for KUTTL or Chainsaw.
fn is_assertion(path: &Path, object: Node<'_>) -> bool {
    let is_filled = |(_, value): (Node<'_>, Node<'_>)| !value.is_empty() && value.raw() != "{}";
    let is_for_tests = |name: &std::ffi::OsStr| {
        let name = name.to_string_lossy().to_lowercase();
        let mut words = name.split(|c: char| !c.is_alphabetic());
        words.any(|word| matches!(word, "assert" | "asserts" | "chainsaw" | "kuttl"))
    };
    object.get("status").is_some_and(|status| status.entries().any(is_filled))
        || path.iter().rev().take(4).any(is_for_tests)
}

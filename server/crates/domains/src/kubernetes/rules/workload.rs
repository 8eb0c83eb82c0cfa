//! A workload and its pod, as the rules about them read it.

use base::{
    Finding, Rule,
    text::{clip, suggest},
};

use crate::kubernetes::{
    Identity,
    decode::{Node, is_among},
    references::{CONTAINERS, WORKLOADS},
};

/// How many names are compared in search of a suggestion.
const MAX_SUGGESTED: usize = 100;

pub(super) struct Workload<'a> {
    pub(super) root: Node<'a>,
    /// For a Pod, the root.
    pub(super) template: Node<'a>,
    pub(super) pod: Node<'a>,
    pub(super) containers: Vec<Node<'a>>,
}

impl<'a> Workload<'a> {
    /// The path of the pod template in an object. `None` if it has none; or if it is of a custom kind,
    /// since an operator may add to the pods of those.
    pub(super) fn template_path(identity: &Identity<'_>) -> Option<&'static str> {
        let (_, path) =
            WORKLOADS.iter().find(|(kinds, _)| is_among(kinds, b'|', &identity.kind))?;
        (!identity.group().contains('.')).then_some(*path)
    }

    /// `None` unless the object at `root` is a workload that nothing else will add to.
    pub(super) fn whole(root: Node<'a>, identity: &Identity<'_>) -> Option<Workload<'a>> {
        let template = root.get(Workload::template_path(identity)?)?;
        let pod = template.get("spec")?;
        let containers = all_at(pod, CONTAINERS);
        // A container without an image adds to one that is defined elsewhere.
        let is_whole = !containers.is_empty()
            && containers.iter().all(|container| container.entry("image").is_some())
            && (identity.group() != "apps" || root.get("spec.selector").is_some());
        is_whole.then_some(Workload { root, template, pod, containers })
    }

    /// The nodes at `path` in each container.
    pub(super) fn in_containers(&self, path: &str) -> Vec<Node<'a>> {
        self.containers.iter().flat_map(|&container| all_at(container, path)).collect()
    }
}

pub(super) fn all_at<'a>(node: Node<'a>, path: &str) -> Vec<Node<'a>> {
    let mut found = Vec::new();
    node.select(path, &mut |node| found.push(node));
    found
}

/// A finding for each of `uses` that is not among `definitions`. `lead` starts its message.
pub(super) fn undefined_names(
    rule: &'static Rule,
    lead: &str,
    uses: &[Node<'_>],
    definitions: &[Node<'_>],
) -> Vec<Finding> {
    if definitions.iter().any(|name| name.is_placeholder()) {
        return Vec::new();
    }
    let names: Vec<_> = definitions.iter().map(|name| name.text()).collect();
    let known: foldhash::HashSet<_> = names.iter().collect();
    let check = |node: &Node<'_>| {
        let name = node.string().filter(|name| !known.contains(name))?;
        let suggestion = suggest(&name, names.iter().map(|name| &**name).take(MAX_SUGGESTED));
        let message = format!("{lead} named `{}`{suggestion}", clip(&name, 80));
        Some(Finding::new(rule, node.range(), message))
    };
    uses.iter().filter_map(check).collect()
}

//! Renames an object, or a volume, a port or a key of one, along with every reference to it.

use std::{ops::Range, path::Path, sync::Arc};

use base::{
    Document, Files,
    text::{clip, is_templated},
    writing::{FileEdit, Refusal, unquoted},
};

use crate::{
    kubernetes::{
        Object, Objects,
        object::{Reference, Referent},
        references::MemberKind,
    },
    touches,
};

/// The name of an object or of a member, where it is defined.
#[derive(Clone, PartialEq, Eq)]
struct Definition {
    path: Arc<Path>,
    range: Range<usize>,
}

/// What is to be renamed.
struct Subject {
    /// The name at the cursor.
    origin: Range<usize>,
    definition: Definition,
    /// `None` for the object itself.
    member_kind: Option<MemberKind>,
}

pub(in crate::kubernetes) fn prepare(
    files: &Files,
    file: &Document,
    offset: usize,
) -> Option<Result<Range<usize>, Refusal>> {
    Some(subject(files, file, offset)?.map(|subject| unquoted(file, subject.origin)))
}

pub(in crate::kubernetes) fn edits(
    files: &Files,
    file: &Document,
    offset: usize,
    new_name: &str,
) -> Result<Vec<FileEdit>, Refusal> {
    let Some(subject) = subject(files, file, offset).transpose()? else { return Ok(Vec::new()) };
    let (mut places, mut refusal) = (vec![subject.definition.clone()], None);
    with_objects(files, |all| {
        let is_holder = |(path, object): &&(Arc<Path>, &Object)| {
            let mut ranges = std::iter::once(&object.range)
                .chain(object.members.iter().map(|member| &member.range));
            *path == subject.definition.path
                && ranges.any(|range| *range == subject.definition.range)
        };
        let Some(&(_, holder)) = all.iter().find(is_holder) else { return };
        refusal = check_name(all, holder, &subject, new_name).err();
        for (path, owner) in all {
            for reference in owner.references.iter().filter(|reference| is_by_name(reference)) {
                if reference.places_in(owner, holder).any(|range| range == subject.definition.range)
                {
                    let meanings = meanings(all, owner, reference);
                    if meanings.len() > 1 {
                        refusal.get_or_insert(ambiguous(
                            &format!("the reference in {}", owner.title()),
                            &meanings,
                        ));
                    }
                    places.push(Definition {
                        path: Arc::clone(path),
                        range: reference.range.clone(),
                    });
                }
            }
        }
    });
    if let Some(refusal) = refusal {
        return Err(refusal);
    }
    let edit = |place: &Definition| {
        let holder =
            if place.path == file.path { Some(file.clone()) } else { files.document(&place.path) };
        let edit =
            holder.and_then(|holder| FileEdit::respell(&holder, place.range.start, new_name));
        edit.filter(|edit| edit.range == place.range)
            .ok_or_else(|| Refusal(format!("{} has just changed; try again", place.path.display())))
    };
    places.iter().map(edit).collect()
}

fn subject(files: &Files, file: &Document, offset: usize) -> Option<Result<Subject, Refusal>> {
    let own = file.summary::<Objects>()?;
    let is_here = |range: &Range<usize>| !range.is_empty() && touches(range, offset);
    let found = own.0.iter().find_map(|object| {
        let defined = |range: &Range<usize>, member_kind| {
            let definition = Definition { path: Arc::clone(&file.path), range: range.clone() };
            Some(Ok(Subject { origin: range.clone(), definition, member_kind }))
        };
        if !object.name.is_empty() && is_here(&object.range) {
            return defined(&object.range, None);
        }
        if let Some(member) = object.members.iter().find(|member| is_here(&member.range)) {
            return defined(&member.range, Some(member.member_kind));
        }
        let reference = object
            .references
            .iter()
            .find(|reference| is_here(&reference.range) && is_by_name(reference))?;
        let member_kind = reference.member.as_ref().map(|(kind, _)| *kind);
        Some(with_objects(files, |all| {
            // `places_in` knows an object's references to itself by its address.
            let owner =
                all.iter().find(|(path, other)| *path == file.path && other.range == object.range);
            match &meanings(all, owner.map_or(object, |(_, owner)| owner), reference)[..] {
                [] => Err(Refusal(
                    "this is not defined in the workspace, so it cannot be renamed here".to_owned(),
                )),
                [only] => Ok(Subject {
                    origin: reference.range.clone(),
                    definition: only.clone(),
                    member_kind,
                }),
                several => Err(ambiguous("this name", several)),
            }
        }))
    })?;
    Some(found.and_then(|subject| {
        let name = file.text().string(unquoted(file, subject.origin.clone()));
        match subject.member_kind {
            Some(MemberKind::CustomKind) => Err(Refusal("a kind cannot be renamed, since its plural and its objects would have to change too".to_owned())),
            Some(MemberKind::ServicePort | MemberKind::ContainerPort) if name.parse::<u32>().is_ok() => {
                Err(Refusal("this is a port's number; only its name can be renamed".to_owned()))
            }
            _ if is_templated(&name) => Err(Refusal("this name is filled in by a template".to_owned())),
            _ => Ok(subject),
        }
    }))
}

fn with_objects<T>(files: &Files, work: impl FnOnce(&[(Arc<Path>, &Object)]) -> T) -> T {
    let summaries = files.summaries::<Objects>();
    let all: Vec<_> = summaries
        .iter()
        .flat_map(|(path, objects)| objects.0.iter().map(|object| (Arc::clone(path), object)))
        .collect();
    work(&all)
}

/// A selector leads to an object without naming it.
fn is_by_name(reference: &Reference) -> bool {
    reference.member.is_some() || matches!(reference.to, Referent::Named { .. })
}

fn meanings(
    all: &[(Arc<Path>, &Object)],
    owner: &Object,
    reference: &Reference,
) -> Vec<Definition> {
    let mut found = Vec::new();
    for (path, object) in all {
        found.extend(
            reference
                .places_in(owner, object)
                .map(|range| Definition { path: Arc::clone(path), range }),
        );
    }
    found.dedup();
    found
}

fn ambiguous(what: &str, meanings: &[Definition]) -> Refusal {
    let short = |definition: &Definition| {
        let parts: Vec<_> = definition.path.iter().map(|part| part.to_string_lossy()).collect();
        parts[parts.len().saturating_sub(2)..].join("/")
    };
    let mut names: Vec<_> = meanings.iter().map(short).collect();
    names.sort();
    names.dedup();
    names.truncate(4);
    Refusal(
        clip(
            &format!(
                "{what} may mean any of {} definitions, in {}",
                meanings.len(),
                names.join(", ")
            ),
            400,
        )
        .into_owned(),
    )
}

fn check_name(
    all: &[(Arc<Path>, &Object)],
    holder: &Object,
    subject: &Subject,
    name: &str,
) -> Result<(), Refusal> {
    let (longest, others, is_lower) = match subject.member_kind {
        Some(MemberKind::Key) => (253, "-._", false),
        Some(MemberKind::ContainerPort) => (15, "-", true),
        Some(_) => (63, "-", true),
        None if holder.kind.contains("Role") => (253, "-._:", false),
        None if matches!(&*holder.kind, "Service" | "Namespace") => (63, "-", true),
        None => (253, "-.", true),
    };
    let is_letter = |c: char| c.is_ascii_alphanumeric() && !(is_lower && c.is_ascii_uppercase());
    let has_good_ends = !is_lower || (name.starts_with(is_letter) && name.ends_with(is_letter));
    if !(1..=longest).contains(&name.len())
        || !has_good_ends
        || !name.chars().all(|c| is_letter(c) || others.contains(c))
    {
        let case = if is_lower { "lower-case " } else { "" };
        return Err(Refusal(format!(
            "expected at most {longest} {case}letters, digits and any of `{others}`"
        )));
    }
    let is_taken = match subject.member_kind {
        Some(kind) => holder.members.iter().any(|member| {
            member.member_kind == kind
                && *member.name == *name
                && member.range != subject.definition.range
        }),
        None => all.iter().any(|(_, other)| {
            !std::ptr::eq(*other, holder)
                && other.kind == holder.kind
                && *other.name == *name
                && other.namespace == holder.namespace
        }),
    };
    if is_taken { Err(Refusal(format!("the name `{name}` is taken"))) } else { Ok(()) }
}

//! A validator's error that nothing excuses, and the choice among those of several branches.

use std::ops::Range;

use semi_index::Cursor;

#[derive(Debug)]
pub(super) struct Fault<'d> {
    /// The value at fault; or the mapping, if the fault is in its keys.
    pub(super) node: Cursor<'d>,
    pub(super) range: Range<usize>,
    /// How many steps lead from the root to the cause.
    pub(super) depth: usize,
    pub(super) cause: Cause<'d>,
    /// Whether many validators would let it pass.
    pub(super) is_doubtful: bool,
}

#[derive(Debug)]
pub(super) enum Cause<'d> {
    /// The value is none of these.
    Expected(Vec<Expectation>),
    /// One of these keys is needed. Each comes with a value to start from.
    Missing(Vec<(String, serde_json::Value)>),
    /// An unknown key, and the one that was likely meant.
    Unknown(Cursor<'d>, Option<String>),
    /// These keys exclude each other.
    Clash(Vec<String>),
    /// A string lacks this `format`.
    Format(String),
    Other(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expectation {
    Type(String),
    Constant(serde_json::Value),
    Pattern(String),
}

/// How far a value is from a branch. The nearest branch has the least.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    has_errors: bool,
    /// The value itself is not what the branch expects.
    is_other_value: bool,
    wrong_constants: usize,
    at_this_level: usize,
    faults: usize,
}

/// The faults of the branch that the value at `depth` was likeliest meant to meet.
pub(super) fn closest_branch(mut branches: Vec<Vec<Fault<'_>>>, depth: usize) -> Vec<Fault<'_>> {
    let Some(best) = branches.iter().map(|faults| distance(faults, depth)).min() else {
        return Vec::new();
    };
    branches.retain(|faults| distance(faults, depth) == best);
    if best.is_other_value {
        // A constant says more than its type.
        for faults in &mut branches {
            faults.sort_by_key(|fault| match &fault.cause {
                Cause::Expected(options) if fault.depth == depth => {
                    usize::from(!matches!(options[0], Expectation::Constant(_)))
                }
                _ => 2,
            });
            faults.truncate(1);
        }
    }
    // Where branches are as close and differ in one expectation, name them all.
    let mut branches = branches.into_iter();
    let mut chosen = branches.next().unwrap_or_default();
    for other in branches {
        if let ([fault], [another]) = (&mut chosen[..], &other[..])
            && fault.range == another.range
        {
            match (&mut fault.cause, &another.cause) {
                (Cause::Expected(options), Cause::Expected(more)) => add_new(options, more),
                (Cause::Missing(keys), Cause::Missing(more)) => add_new(keys, more),
                _ => {}
            }
        }
    }
    chosen
}

fn distance(faults: &[Fault<'_>], depth: usize) -> Distance {
    let has_errors = faults.iter().any(|fault| !fault.is_doubtful);
    let mut distance = Distance { has_errors, faults: faults.len(), ..Distance::default() };
    for fault in faults {
        match (fault.depth - depth, &fault.cause) {
            (0, Cause::Expected(_)) => {
                return Distance { has_errors, is_other_value: true, ..Distance::default() };
            }
            (1, Cause::Expected(options)) if matches!(options[..], [Expectation::Constant(_)]) => {
                distance.wrong_constants += 1;
            }
            (0, _) | (1, Cause::Unknown(_, None) | Cause::Clash(_)) => distance.at_this_level += 1,
            _ => {}
        }
    }
    distance
}

fn add_new<T: Clone + PartialEq>(known: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !known.contains(item) {
            known.push(item.clone());
        }
    }
}

//! What the API server demands of a new object beyond its types, by type and field.
//!
//! A new check is one [row](Row). The tables leave out what depends on a feature gate, and give the
//! more lenient rule where recent releases differ.

use std::sync::LazyLock;

pub(super) use metadata::check_identity;

use super::{
    constraint::{Constraint, Row},
    types::{STRUCTS, Struct},
};

/// Names of types with their rows. A name is the end of an OpenAPI definition's name, so `Subject`
/// means the types of that name in all groups, and `rbac.v1.Subject` one of them.
type Table = &'static [(&'static str, &'static [Row])];

macro_rules! table {
    ($($types:literal {
        $($path:literal => $constraint:expr $(, if $field:literal is $words:literal)?;)*
    })*) => {
        pub(super) static TABLE: super::Table = {
            #[allow(unused_imports, reason = "a table need not use each constraint and syntax")]
            use crate::kubernetes::{syntax::*, validation::built_in::constraint::Constraint::*};
            &[$(($types, &[$(super::Row {
                path: $path,
                constraint: $constraint,
                condition: table!(@condition $($field $words)?),
            }),*])),*]
        };
    };
    (@condition) => { None };
    (@condition $field:literal $words:literal) => { Some(($field, $words)) };
}

mod access;
mod configuration;
mod container;
mod definition;
mod metadata;
mod network;
mod pod;
mod storage;
mod workload;

pub(super) static ALL: [Table; 9] = [
    access::TABLE,
    configuration::TABLE,
    container::TABLE,
    definition::TABLE,
    metadata::TABLE,
    network::TABLE,
    pod::TABLE,
    storage::TABLE,
    workload::TABLE,
];

/// All that is demanded of one struct.
pub(super) struct Constraints {
    /// A bit for each field that the OpenAPI definition rightly requires.
    pub(super) required: u64,
    /// Each row applies only if a field in its mask is there, or always if the mask is 0.
    pub(super) rows: Vec<(u64, &'static Row)>,
}

/// By position in [`STRUCTS`].
static BY_STRUCT: LazyLock<Vec<Constraints>> = LazyLock::new(|| {
    let mut by_name = foldhash::HashMap::<_, Vec<_>>::default();
    for &(names, rows) in ALL.iter().copied().flatten() {
        for name in names.split_whitespace() {
            by_name.entry(last_word(name)).or_default().push((name, rows));
        }
    }
    let join = |own: &Struct| {
        let candidates = by_name.get(last_word(own.name)).into_iter().flatten();
        let rows = candidates.filter(|(name, _)| own.name.ends_with(name));
        Constraints::new(own, rows.flat_map(|(_, rows)| *rows))
    };
    STRUCTS.iter().map(join).collect()
});

pub(super) fn of_struct(number: usize) -> &'static Constraints {
    &BY_STRUCT[number]
}

/// The fields of an OpenAPI definition that take only certain words, with those words. A field that
/// ends in `[]` takes a list of them.
pub(in crate::kubernetes) fn allowed_values(definition: &str) -> Vec<(String, Vec<&'static str>)> {
    let mut found = Vec::new();
    let Some(number) = STRUCTS.iter().position(|own| own.name == definition) else { return found };
    for (_, row) in &of_struct(number).rows {
        if let (Constraint::OneOf(words), None) = (row.constraint, row.condition) {
            let (fields, suffix) = row.path.split_at(row.path.find("[]").unwrap_or(row.path.len()));
            let with_words =
                |field| (format!("{field}{suffix}"), words.split_whitespace().collect());
            found.extend(fields.split('|').map(with_words));
        }
    }
    found
}

impl Constraints {
    fn new(own: &Struct, rows: impl Iterator<Item = &'static Row>) -> Constraints {
        let mask = |path: &str| {
            let first_step = path.split(['.', '[']).next().unwrap_or_default();
            let positions = first_step.split('|').filter_map(|name| own.position(name));
            positions.fold(0, |mask, position| mask | 1 << position)
        };
        let mut all = Constraints { required: own.required, rows: Vec::new() };
        for row in rows {
            match (row.constraint, row.condition) {
                (Constraint::Optional, _) => all.required &= !mask(row.path),
                (Constraint::Required, Some((field, words))) if !words.contains('-') => {
                    all.rows.push((mask(field), row));
                }
                (_, Some((field, words))) if row.path.is_empty() && !words.contains('-') => {
                    all.rows.push((mask(field), row));
                }
                (Constraint::Required, _) if !row.path.contains('.') => all.rows.push((0, row)),
                _ => all.rows.push((mask(row.path), row)),
            }
        }
        all
    }
}

pub(super) fn last_word(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

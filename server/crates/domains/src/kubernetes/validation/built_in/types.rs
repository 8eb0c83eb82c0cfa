//! The Go types of the built-in kinds, as tables that the build script writes.

use crate::kubernetes::decode::is_same;

#[derive(Clone, Copy, Debug)]
pub(in crate::kubernetes) enum Shape {
    Any,
    Boolean,
    Int32,
    Int64,
    Number,
    String,
    /// A string in base64.
    Bytes,
    Time,
    Quantity,
    IntOrString,
    List(&'static Shape),
    /// A mapping with any keys.
    Map(&'static Shape),
    /// A position in [`STRUCTS`].
    Struct(usize),
    /// The first if the value is a mapping, and else the second.
    Either(&'static Shape, &'static Shape),
}

pub(super) struct Struct {
    /// The name of its OpenAPI definition, such as `io.k8s.api.core.v1.Container`.
    pub(super) name: &'static str,
    pub(super) fields: &'static [(&'static str, Shape)],
    /// A bit for each field that the definition requires.
    pub(super) required: u64,
}

include!(concat!(env!("OUT_DIR"), "/types.rs"));

impl Shape {
    pub(in crate::kubernetes) fn of_kind(api_version: &str, kind: &str) -> Option<Shape> {
        let position =
            KINDS.binary_search_by_key(&(kind, api_version), |&(kind, version, _)| (kind, version));
        Some(KINDS[position.ok()?].2)
    }
}

impl Struct {
    #[inline]
    pub(super) fn position(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|&(name, _)| is_same(name.as_bytes(), field.as_bytes()))
    }

    /// The names of the fields whose bits are in `mask`.
    pub(super) fn names(&self, mask: u64) -> impl Iterator<Item = &'static str> + use<> {
        let fields = self.fields.iter().enumerate();
        fields.filter(move |(position, _)| mask >> position & 1 == 1).map(|(_, &(name, _))| name)
    }
}

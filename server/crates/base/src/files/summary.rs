//! What is kept of each file in a workspace, in place of its text.

use std::{
    any::{Any, TypeId},
    hash::{Hash, Hasher},
    path::Path,
    sync::Arc,
};

use semi_index::Text;

use crate::{Document, SharedValue};

/// The size of the largest open file that is summarised. Closed files have the same limit.
const MAX_BYTES: usize = 32 << 20;

/// The few facts about one file that features need when they work on another.
pub trait Summary: Any + Send + Sync + Sized {
    /// A quick test on the text of the file at `path`. If it fails, the file is not parsed.
    fn may_be_in(text: &[u8], path: &Path) -> bool;

    /// `None` if the file has nothing of this kind.
    fn extract(file: &Document) -> Option<Self>;
}

/// A type of [`Summary`], as a value.
#[derive(Clone, Copy, Debug)]
pub struct SummaryKind {
    id: TypeId,
    pub may_be_in: fn(&[u8], &Path) -> bool,
    extract: fn(&Document) -> Option<SharedValue>,
}

impl SummaryKind {
    pub const fn of<S: Summary>() -> SummaryKind {
        SummaryKind {
            id: TypeId::of::<S>(),
            may_be_in: S::may_be_in,
            extract: |file| Some(Arc::new(S::extract(file)?)),
        }
    }

    /// The summary of this kind for `file`. It is computed once for each version of the text.
    pub fn get(&self, file: &Document) -> Option<SharedValue> {
        if !file.is_data() || file.text().len() > MAX_BYTES {
            return None;
        }
        file.derived_by_id(self.id, |flat| {
            let may_be_in = (self.may_be_in)(&flat.text().read(0..MAX_BYTES), &flat.path);
            if may_be_in { (self.extract)(flat) } else { None }
        })
    }
}

impl Document {
    pub fn summary<S: Summary>(&self) -> Option<Arc<S>> {
        SummaryKind::of::<S>().get(self)?.downcast().ok()
    }
}

impl PartialEq for SummaryKind {
    fn eq(&self, other: &SummaryKind) -> bool {
        self.id == other.id
    }
}

impl Eq for SummaryKind {}

impl Hash for SummaryKind {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

//! Files as people save them: their encodings and their names.

mod encoding;
mod language;
pub(crate) mod uri;

pub(crate) use encoding::{Decoder, read_all};
pub(crate) use language::{LanguageName, detect};

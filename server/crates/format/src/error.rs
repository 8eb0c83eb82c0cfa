//! Why a text is left as it is.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("{message}")]
    Syntax { offset: usize, message: String },
    #[error("this is a template, and formatting could change what it renders")]
    Template { offset: usize },
    #[error("only YAML, JSON and JSON Lines can be formatted")]
    Language,
    #[error("a text of 2 GiB or more cannot be formatted")]
    TooLarge,
    #[error("the text is nested so deeply that indenting it would make it many times as large")]
    TooDeep,
    /// The safety check failed.
    #[error("formatting would change the meaning or lose a comment here")]
    Unsafe { offset: usize },
}

impl Error {
    /// The place of the cause, in bytes.
    pub fn offset(&self) -> Option<usize> {
        match *self {
            Error::Syntax { offset, .. }
            | Error::Template { offset }
            | Error::Unsafe { offset } => Some(offset),
            Error::Language | Error::TooLarge | Error::TooDeep => None,
        }
    }
}

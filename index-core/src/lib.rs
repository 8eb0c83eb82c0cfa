//! A live semi-index of YAML, JSON and other structured text.
//!
//! A semi-index leaves the text as it is and stores only its shape, in a dozen bits or so a node.
//! Values are read from the text on demand, and an edit reparses only the text around it.
//!
//! ```
//! use semi_index::{Index, Language};
//!
//! let text = "spec:\n  ports:\n    - 80\n    - 443\n";
//! let index = Index::build(text.as_bytes(), Language::Yaml)?;
//! let node = index.locate_offset(text.find("443").unwrap()).unwrap();
//! assert_eq!(node.path().to_string(), ".spec.ports[1]");
//! assert_eq!(node.value().as_deref(), Some("443"));
//! # Ok::<(), semi_index::Error>(())
//! ```
//!
//! [`Index::build`] is strict. [`Index::new`] takes any text, lists its
//! [problems](Index::problems), and follows [edits](Index::edit). [`Parser`] reads a stream in
//! constant memory. [`Tokens`] give what the index leaves out: comments, blanks and punctuation.

#![warn(missing_docs)]

mod bytes;
mod error;
mod fault;
#[cfg(feature = "grammar")]
mod grammar;
mod index;
mod kind;
mod language;
mod oracle;
mod path;
mod scalar;
mod simd;
mod stream;
mod succinct;
mod text;
mod tokens;

pub use error::{Error, ErrorKind};
#[cfg(feature = "grammar")]
pub use grammar::{Grammar, GrammarError, XmlError};
pub use index::{Cursor, Index, Part, PartGroup, Visit, Walk};
pub use kind::{Kind, Style};
pub use language::{Language, Options};
pub use oracle::template::{ActionRole, TemplateDialect};
pub use path::{Path, Step};
pub use simd::{Kernel, KernelError};
pub use stream::{Batch, Event, EventKind, Parser, Position};
pub use text::Text;
pub use tokens::{OpenNode, Token, TokenKind, Tokens, scalar_value};

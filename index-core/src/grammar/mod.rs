//! An interpreter of Invisible XML (iXML) grammars.
//!
//! ```text
//! grammar ─► syntax ─► program ─┐          ┌─► xml
//!                               ├─► parser ┤
//!                         text ─┘          └─► recovery ─► outline
//! ```
//!
//! Every structure here is a flat vector whose entries refer to each other by index, so no depth
//! of grammar or text can exhaust the stack, not even when it is dropped.

mod charset;
mod error;
mod failure;
mod outline;
mod parser;
mod program;
mod recovery;
mod syntax;
#[cfg(test)]
mod tests;
mod xml;

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

pub use error::{GrammarError, XmlError};
pub(crate) use failure::Failure;
pub(crate) use outline::Node;
use outline::Tree;
use program::Program;

/// A text format, described in [Invisible XML](https://invisiblexml.org). Any context-free grammar
/// works. Clones share one compiled form.
///
/// ```
/// let source = r#"pair: @key, -"=", value. key: [L]+. value: [Nd]+."#;
/// let grammar = semi_index::Grammar::new(source)?;
/// assert_eq!(grammar.to_xml("port=80")?, r#"<pair key="port"><value>80</value></pair>"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    program: Arc<Program>,
}

impl Grammar {
    /// Reads and compiles a grammar. The error is its first mistake.
    pub fn new(source: &str) -> Result<Grammar, GrammarError> {
        Ok(Grammar { program: Arc::new(Program::compile(syntax::read(source)?)) })
    }

    /// The grammar that ships under this name: `ini` or `env`.
    pub fn builtin(name: &str) -> Option<Grammar> {
        static INI: OnceLock<Grammar> = OnceLock::new();
        static ENV: OnceLock<Grammar> = OnceLock::new();
        let (compiled, source) = match name {
            "ini" => (&INI, include_str!("../../grammars/ini.ixml")),
            "env" => (&ENV, include_str!("../../grammars/env.ixml")),
            _ => return None,
        };
        let compile = || Grammar::new(source).expect("the shipped grammars are valid");
        Some(compiled.get_or_init(compile).clone())
    }

    /// Parses `text` and writes its tree as XML. Of several trees, one is written, with
    /// `ixml:state="ambiguous"` on its root.
    pub fn to_xml(&self, text: &str) -> Result<String, XmlError> {
        xml::convert(&self.program, text)
    }

    /// The elements of `text`, as far as they can be found if it does not match. `None` if
    /// cancelled.
    pub(crate) fn outline(&self, text: &str, is_cancelled: &dyn Fn() -> bool) -> Option<Tree> {
        recovery::outline(&self.program, text, is_cancelled)
    }

    /// The name that [`Node::name`] stands for.
    pub(crate) fn name(&self, id: u32) -> &str {
        self.program.name(id)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Names are numbered as they appear, and a grammar starts with that of its root.
        f.debug_struct("Grammar").field("root", &self.name(0)).finish_non_exhaustive()
    }
}

/// Where a grammar or a text starts, past any byte order mark.
fn content_start(text: &str) -> usize {
    if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

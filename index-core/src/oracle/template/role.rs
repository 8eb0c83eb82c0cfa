//! What an action of a Go template does, by its first word.

use crate::bytes::{is_space, skip};

/// The part that an [action](crate::Index::actions) plays in its template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionRole {
    /// Starts a conditional or a loop.
    Open,
    /// Starts a named template, which is rendered elsewhere.
    Define,
    /// Starts another branch of the innermost block.
    Else,
    /// Ends the innermost block.
    End,
    /// Renders nothing: a comment, an assignment or the like.
    Silent,
    /// Renders text.
    Output,
}

impl ActionRole {
    /// The role of `action`, which is given with its delimiters.
    pub fn of(action: &[u8]) -> ActionRole {
        let start = skip(action, 2.min(action.len()), |byte| byte == b'-' || is_space(byte));
        let code = &action[start..];
        match &code[..skip(code, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'_')] {
            b"if" | b"range" | b"with" => ActionRole::Open,
            b"define" | b"block" => ActionRole::Define,
            b"else" => ActionRole::Else,
            b"end" => ActionRole::End,
            b"break" | b"continue" | b"fail" => ActionRole::Silent,
            _ if code.starts_with(b"/*") || is_assignment(code) => ActionRole::Silent,
            _ => ActionRole::Output,
        }
    }
}

fn is_assignment(code: &[u8]) -> bool {
    code.starts_with(b"$")
        && code.iter().take_while(|&&byte| byte != b'"').any(|&byte| byte == b'=')
}

//! Every problem that an oracle can find, with its class and its message.

use std::fmt;

use crate::{ErrorKind, oracle::MAX_DEPTH};

macro_rules! faults {
    ($($(#[$only:meta])? $name:ident $({ $($field:ident: $type:ty),* })? => $kind:ident, $message:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Fault {
            $($(#[$only])? $name $({ $($field: $type),* })?,)*
        }

        impl Fault {
            pub(crate) fn kind(self) -> ErrorKind {
                match self {
                    $($(#[$only])? Fault::$name { .. } => ErrorKind::$kind,)*
                }
            }
        }

        impl fmt::Display for Fault {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match *self {
                    $($(#[$only])? Fault::$name $({ $($field),* })? => write!(f, $message),)*
                }
            }
        }
    };
}

faults! {
    // Any language.
    InvalidUtf8 => InvalidUtf8, "invalid UTF-8";
    MergeConflict => MergeConflict,
        "unresolved merge conflict; keep one side and remove the markers";
    TooDeep => Limit, "nesting is deeper than {MAX_DEPTH} levels; the rest is not read";
    TooLarge => Limit, "the text is over 2 GiB, the most that an index holds";
    TokenTooLong { limit: u16 } => Limit, "this token is longer than {limit} bytes";
    UnclosedQuote { quote: char } => UnclosedQuote,
        "this quote is never closed; expected a matching `{quote}`";
    UnclosedBracket { closer: char } => Unclosed,
        "this bracket is never closed; expected a matching `{closer}`";
    MissingComma { closer: char } => Missing, "expected `,` or `{closer}` before this";
    ExtraComma => UnexpectedCharacter, "unexpected `,`; expected an entry before it";
    WrongBracket { closer: char } => UnexpectedCharacter,
        "this bracket closes nothing that is open here; expected `,` or `{closer}`";

    // YAML.
    BadIndentation { found: u16, expected: u16 } => BadIndentation,
        "bad indentation: this line is indented by {found}; \
         expected {expected}, like the entries above it";
    BlankLineTooDeep => BadIndentation,
        "a blank line above is indented more than this first line of the block scalar; \
         remove its spaces or give the header an indentation indicator";
    TabIndentation => TabIndentation, "a tab is used as indentation; expected spaces";
    UnderIndented { expected: u16 } => UnderIndented,
        "this continuation line should be indented by at least {expected}; \
         strict YAML 1.2 parsers reject it";
    ExpectedItem => Missing,
        "expected `- ` to start the next item, or more indentation to continue the one above";
    ExpectedKey => UnexpectedCharacter,
        "a sequence item stands among the keys of a mapping; expected `key: value`";
    MissingColon => Missing,
        "missing `:` after this key; expected `:` and a space, \
         or more indentation if it belongs to the value above";
    KeyTooLong => UnexpectedCharacter,
        "a key without `? ` may have at most 1024 characters";
    ColonInValue => UnexpectedCharacter,
        "unexpected `:` in a value; quote the value, or start a nested mapping on a new line";
    AfterValue => UnexpectedCharacter,
        "unexpected text after the value; expected the end of the line, \
         or quotes around the whole value";
    AfterRoot => UnexpectedCharacter,
        "unexpected text after the document's value; expected `---` to start another document";
    AfterDocumentEnd => UnexpectedCharacter,
        "unexpected text after `...`; expected the end of the line";
    MisplacedIndicator { indicator: char } => UnexpectedCharacter,
        "`{indicator}` cannot start a block collection here; \
         expected it on a line of its own, or a quoted value";
    ReservedStart { found: char } => UnexpectedCharacter,
        "a plain value cannot start with the character {found}; expected a quoted value";
    CommentNeedsSpace => Tolerated,
        "expected a space before the `#` of a comment; strict YAML 1.2 parsers reject it";
    LoneDash => Tolerated, "expected quotes around this `-`; strict YAML 1.2 parsers reject it";
    AliasNeedsSpace => Tolerated,
        "expected a space before this `:`; strict YAML 1.2 parsers take it as part of the alias";
    EscapedApostrophe => Tolerated,
        "expected `'` without a backslash; go-yaml reads this, but other parsers reject it";
    Unprintable => UnexpectedCharacter,
        "YAML does not allow this control character; expected an escape in double quotes";
    InvalidYamlEscape => InvalidEscape,
        "invalid escape; expected one such as `\\n`, `\\\"` or `\\u00e9`, or `\\\\` for a backslash";
    BlockHeader => UnexpectedCharacter,
        "unexpected text in a block scalar's header; expected `+`, `-`, a digit from 1 to 9, \
         and the text on the next line";
    MissingName { indicator: char } => InvalidProperty,
        "expected a name after `{indicator}`, or a quoted value";
    RepeatedProperty => InvalidProperty, "a node can have only one anchor and one tag";
    PropertyNeedsSpace => InvalidProperty,
        "expected a space after the anchor or tag, or a quoted value";
    AliasWithProperties => InvalidProperty, "an alias cannot have an anchor or a tag";
    InvalidTag => InvalidProperty,
        "malformed tag; expected `!name`, `!!name`, `!handle!name` or `!<uri>`";
    UndeclaredHandle => InvalidProperty,
        "this tag handle is not declared; expected a `%TAG` directive before the document";
    UndefinedAlias => UndefinedAlias, "this alias has no anchor earlier in its document";
    InvalidDirective => InvalidDirective,
        "malformed directive; expected `%YAML 1.2` or `%TAG !handle! prefix`";
    RepeatedDirective => InvalidDirective, "this directive is already given for the document";
    TooManyDirectives { limit: u16 } => Limit,
        "a document may have at most {limit} `%TAG` directives";
    MisplacedDirective => Tolerated,
        "a directive cannot stand inside a document; expected `...` before it";
    MissingDocumentStart => Missing, "expected `---` after the directives";

    // Grammars, whose problems bring their own messages.
    #[cfg(feature = "grammar")]
    NoMatch => UnexpectedCharacter, "the text does not match the grammar";
    #[cfg(feature = "grammar")]
    GrammarLimit => Limit, "the grammar takes too much work on this text";

    // Tables.
    StrayQuote => StrayQuote,
        "a quote within a field, which parsers read differently; \
         expected the whole field in quotes, and this one doubled";

    // JSON.
    ExpectedValue => Missing,
        "expected a value: a string, number, object, array, `true`, `false` or `null`";
    ExpectedName => Missing, "expected a property name in double quotes";
    ExpectedColon => Missing, "expected `:` after the property name";
    TrailingComma => TrailingComma,
        "trailing comma; JSON expects another entry after it";
    ExpectedEnd => UnexpectedCharacter, "unexpected text after the value; expected the end";
    EarlyEnd => UnexpectedCharacter,
        "this bracket ends the document, but more entries follow; expected `,`";
    OpenAtEnd { closer: char } => Unclosed,
        "this bracket is never closed; expected a matching `{closer}`";
    InvalidNumber => InvalidValue, "malformed number; expected one such as `0`, `-1.5` or `2e10`";
    InvalidLiteral => InvalidValue,
        "unknown word; expected `true`, `false`, `null`, or a string in double quotes";
    NotFinite => InvalidValue,
        "JSON has no NaN or Infinity, though Python and JavaScript write them; \
         expected `null`, a number or a string";
    SingleQuotes => UnexpectedCharacter, "JSON has no single-quoted strings; expected `\"`";
    UnescapedQuote => UnexpectedCharacter,
        "this quote ends the string, but text follows; expected `\\\"` or a `,`";
    UnescapedControl => UnexpectedCharacter,
        "control character in a string; expected an escape such as `\\t`";
    InvalidJsonEscape => InvalidEscape,
        "invalid escape; expected one of `\"\\/bfnrt`, or `u` and four hex digits, after `\\`";
    Comment => UnexpectedCharacter, "JSON has no comments; remove it, or read the file as JSONC";
    UnclosedComment => Unclosed, "this comment is never closed; expected `*/`";
}

/// Drops the problems that only follow from an earlier one, such as the brackets left open at the
/// end after a missing quote.
///
/// An oracle cannot do this itself: remembering that it has seen a problem would change every
/// later checkpoint, and an edit would never converge.
#[derive(Clone, Debug, Default)]
pub(crate) struct FollowUpFilter {
    seen_invalid_utf8: bool,
    seen_unbalanced: bool,
}

impl FollowUpFilter {
    /// Whether to report `fault`. Call it for each one, in the order in which they were found.
    pub(crate) fn admits(&mut self, fault: Fault) -> bool {
        use Fault::*;
        match fault {
            InvalidUtf8 => !std::mem::replace(&mut self.seen_invalid_utf8, true),
            OpenAtEnd { .. } | EarlyEnd => !std::mem::replace(&mut self.seen_unbalanced, true),
            MissingComma { .. }
            | WrongBracket { .. }
            | ExpectedName
            | ExpectedColon
            | UnclosedComment
            | UnclosedQuote { .. }
            | MergeConflict => {
                self.seen_unbalanced = true;
                true
            }
            _ => true,
        }
    }
}

//! What can be chosen about the layout. The defaults are prettier's.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The column that lines should not pass.
    pub line_width: usize,
    /// The columns for each level of indentation.
    pub indent_width: usize,
    /// Whether JSON is indented with tabs. YAML cannot be.
    pub use_tabs: bool,
    /// Whether YAML's quoted scalars prefer `'`.
    pub single_quote: bool,
    /// Whether braces on one line have a space inside.
    pub bracket_spacing: bool,
    /// Whether a comma follows the last of entries that have a line each, in YAML and
    /// [`JsonStyle::Jsonc`].
    pub trailing_commas: bool,
    /// Whether a YAML list is indented under its key.
    pub indent_sequences: bool,
    /// Whether a JSON object that fits on a line goes there even if a line break follows its `{`.
    pub collapse_objects: bool,
    pub prose_wrap: ProseWrap,
    pub line_ending: LineEnding,
    pub json_style: JsonStyle,
}

/// What becomes of the line breaks in YAML's plain, quoted and folded scalars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProseWrap {
    Preserve,
    /// Lines are filled up to the line width.
    Always,
    /// Each paragraph is one line.
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnding {
    Lf,
    Crlf,
    Cr,
    /// That of the first line.
    Auto,
}

/// The layouts that prettier calls the parsers `json`, `jsonc` and `json-stringify`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonStyle {
    Json,
    /// The same, with trailing commas.
    Jsonc,
    /// As package managers write it: every entry on a line of its own.
    Stringify,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            line_width: 80,
            indent_width: 2,
            use_tabs: false,
            single_quote: false,
            bracket_spacing: true,
            trailing_commas: true,
            indent_sequences: true,
            collapse_objects: false,
            prose_wrap: ProseWrap::Preserve,
            line_ending: LineEnding::Lf,
            json_style: JsonStyle::Json,
        }
    }
}

impl LineEnding {
    /// The line break to write in place of those of `text`.
    pub(crate) fn for_text(self, text: &str) -> &'static str {
        match self {
            LineEnding::Lf => "\n",
            LineEnding::Crlf => "\r\n",
            LineEnding::Cr => "\r",
            LineEnding::Auto => match &text.as_bytes()[crate::text::line_end(text, 0)..] {
                [b'\r', b'\n', ..] => "\r\n",
                [b'\r', ..] => "\r",
                _ => "\n",
            },
        }
    }
}

impl JsonStyle {
    pub(crate) fn for_parser(parser: &str) -> Option<JsonStyle> {
        match parser {
            "json" => Some(JsonStyle::Json),
            "jsonc" => Some(JsonStyle::Jsonc),
            "json-stringify" => Some(JsonStyle::Stringify),
            _ => None,
        }
    }

    /// The style that prettier gives a file of this name.
    pub fn for_file_name(name: &str) -> JsonStyle {
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        match (name, extension) {
            ("package.json" | "package-lock.json" | "composer.json" | "composer.lock", _)
            | (_, "importmap") => JsonStyle::Stringify,
            (_, "jsonc" | "code-snippets" | "code-workspace" | "hujson") => JsonStyle::Jsonc,
            _ if extension.starts_with("sublime") => JsonStyle::Jsonc,
            _ => JsonStyle::Json,
        }
    }
}

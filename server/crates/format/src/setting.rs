//! One chosen option, and its names in `semi-ls.toml` and in prettier's configuration.

use serde_json::{Value, json};

use crate::{JsonStyle, LineEnding, Options, ProseWrap};

/// A wider indentation is surely a mistake, and would multiply the size of the text.
const MAX_INDENT: u64 = 64;

/// A value for one of the [`Options`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    LineWidth(usize),
    IndentWidth(usize),
    UseTabs(bool),
    SingleQuote(bool),
    BracketSpacing(bool),
    TrailingCommas(bool),
    IndentSequences(bool),
    CollapseObjects(bool),
    ProseWrap(ProseWrap),
    LineEnding(LineEnding),
    JsonStyle(JsonStyle),
}

/// Reads an option's value. An error says what was expected.
type Reader = fn(&Value) -> Result<Setting, &'static str>;

/// A key of `[format]` in `semi-ls.toml`.
struct Key {
    name: &'static str,
    description: &'static str,
    accepts: Accepts,
}

enum Accepts {
    Boolean(fn(bool) -> Setting),
    /// What reads the value, and the JSON Schema of what that takes.
    Other(Reader, fn() -> Value),
}

const OWN: &[Key] = &[
    Key {
        name: "line-width",
        description: "Where flow collections and JSON break.",
        accepts: Accepts::Other(line_width, || json!({"type": "integer", "minimum": 0})),
    },
    Key {
        name: "indent-width",
        description: "Columns for each level.",
        accepts: Accepts::Other(
            indent_width,
            || json!({"type": "integer", "minimum": 0, "maximum": MAX_INDENT}),
        ),
    },
    Key {
        name: "use-tabs",
        description: "Indents JSON with tabs.",
        accepts: Accepts::Boolean(Setting::UseTabs),
    },
    Key {
        name: "single-quote",
        description: "YAML's quoted scalars prefer `'`.",
        accepts: Accepts::Boolean(Setting::SingleQuote),
    },
    Key {
        name: "bracket-spacing",
        description: "`{ a: 1 }`, and not `{a: 1}`.",
        accepts: Accepts::Boolean(Setting::BracketSpacing),
    },
    Key {
        name: "trailing-commas",
        description: "A comma after the last entry of a broken collection, in YAML and `*.jsonc`.",
        accepts: Accepts::Boolean(Setting::TrailingCommas),
    },
    Key {
        name: "indent-sequences",
        description: "False puts a list's dashes level with its key, as kubectl does.",
        accepts: Accepts::Boolean(Setting::IndentSequences),
    },
    Key {
        name: "collapse-objects",
        description: "A JSON object that fits goes on one line even if a line break follows its `{`.",
        accepts: Accepts::Boolean(Setting::CollapseObjects),
    },
    Key {
        name: "prose-wrap",
        description: "`always` fills the lines of YAML's scalars, and `never` joins them.",
        accepts: Accepts::Other(prose_wrap, || json!({"enum": ["preserve", "always", "never"]})),
    },
    Key {
        name: "line-ending",
        description: "What ends each line. `auto` takes the first line's.",
        accepts: Accepts::Other(line_ending, || json!({"enum": ["lf", "crlf", "cr", "auto"]})),
    },
];

const PRETTIER: &[(&str, Reader)] = &[
    ("printWidth", line_width),
    ("tabWidth", indent_width),
    ("useTabs", |value| boolean(value).map(Setting::UseTabs)),
    ("singleQuote", |value| boolean(value).map(Setting::SingleQuote)),
    ("bracketSpacing", |value| boolean(value).map(Setting::BracketSpacing)),
    ("trailingComma", trailing_comma),
    ("objectWrap", object_wrap),
    ("proseWrap", prose_wrap),
    ("endOfLine", line_ending),
];

impl Setting {
    /// The keys that [`Setting::read`] knows.
    pub fn keys() -> impl Iterator<Item = &'static str> {
        OWN.iter().map(|key| key.name)
    }

    /// Those keys, each with the JSON Schema of its value.
    pub fn schemas() -> impl Iterator<Item = (&'static str, Value)> {
        OWN.iter().map(|key| {
            let mut schema = match key.accepts {
                Accepts::Boolean(_) => json!({"type": "boolean"}),
                Accepts::Other(_, schema) => schema(),
            };
            schema["description"] = key.description.into();
            (key.name, schema)
        })
    }

    /// `None` if `semi-ls.toml` has no such key. An error says what was expected.
    pub fn read(key: &str, value: &Value) -> Option<Result<Setting, &'static str>> {
        Some(match OWN.iter().find(|known| known.name == key)?.accepts {
            Accepts::Boolean(setting) => boolean(value).map(setting),
            Accepts::Other(read, _) => read(value),
        })
    }

    /// `None` for an option of prettier that has no bearing on YAML or JSON.
    pub fn read_prettier(key: &str, value: &Value) -> Option<Result<Setting, &'static str>> {
        if key == "parser" {
            return JsonStyle::for_parser(value.as_str()?).map(Setting::JsonStyle).map(Ok);
        }
        PRETTIER.iter().find(|(known, _)| *known == key).map(|(_, read)| read(value))
    }

    pub fn apply(self, options: &mut Options) {
        match self {
            Setting::LineWidth(value) => options.line_width = value,
            Setting::IndentWidth(value) => options.indent_width = value,
            Setting::UseTabs(value) => options.use_tabs = value,
            Setting::SingleQuote(value) => options.single_quote = value,
            Setting::BracketSpacing(value) => options.bracket_spacing = value,
            Setting::TrailingCommas(value) => options.trailing_commas = value,
            Setting::IndentSequences(value) => options.indent_sequences = value,
            Setting::CollapseObjects(value) => options.collapse_objects = value,
            Setting::ProseWrap(value) => options.prose_wrap = value,
            Setting::LineEnding(value) => options.line_ending = value,
            Setting::JsonStyle(value) => options.json_style = value,
        }
    }
}

fn boolean(value: &Value) -> Result<bool, &'static str> {
    value.as_bool().ok_or("`true` or `false`")
}

fn line_width(value: &Value) -> Result<Setting, &'static str> {
    let width = value.as_u64().ok_or("a whole number")?;
    Ok(Setting::LineWidth(usize::try_from(width).unwrap_or(usize::MAX)))
}

fn indent_width(value: &Value) -> Result<Setting, &'static str> {
    let width = value.as_u64().filter(|&width| width <= MAX_INDENT);
    Ok(Setting::IndentWidth(width.ok_or("a whole number up to 64")? as usize))
}

fn trailing_comma(value: &Value) -> Result<Setting, &'static str> {
    match value.as_str() {
        Some("all" | "es5") => Ok(Setting::TrailingCommas(true)),
        Some("none") => Ok(Setting::TrailingCommas(false)),
        _ => Err("`all`, `es5` or `none`"),
    }
}

fn object_wrap(value: &Value) -> Result<Setting, &'static str> {
    match value.as_str() {
        Some("preserve") => Ok(Setting::CollapseObjects(false)),
        Some("collapse") => Ok(Setting::CollapseObjects(true)),
        _ => Err("`preserve` or `collapse`"),
    }
}

fn prose_wrap(value: &Value) -> Result<Setting, &'static str> {
    Ok(Setting::ProseWrap(match value.as_str() {
        Some("preserve") => ProseWrap::Preserve,
        Some("always") => ProseWrap::Always,
        Some("never") => ProseWrap::Never,
        _ => return Err("`preserve`, `always` or `never`"),
    }))
}

fn line_ending(value: &Value) -> Result<Setting, &'static str> {
    Ok(Setting::LineEnding(match value.as_str() {
        Some("lf") => LineEnding::Lf,
        Some("crlf") => LineEnding::Crlf,
        Some("cr") => LineEnding::Cr,
        Some("auto") => LineEnding::Auto,
        _ => return Err("`lf`, `crlf`, `cr` or `auto`"),
    }))
}

//! The rules' own descriptions, as `--explain` prints them and as `docs/rules.md` holds them.

use base::{Rule, Severity};

use crate::rules;

const WIDTH: usize = 100;

const INTRODUCTION: &str = "\
An error is something that will break your tools; what they accept is never an error. The editor and \
`--check` report the same findings, and a rule's name is the diagnostic's code. To change a rule's \
severity or switch it off, see [Configuration](configuration.md). `semi-ls --explain RULE` prints a \
section of this page.\n\n\
Each rule has a bad example, then a good one. A test runs them all. In them, `‹E9›` stands for that \
byte, `‹3000 × [›` for a repetition and `‹end›` for the end of the file.";

/// One rule's explanation and examples, in Markdown.
pub fn explanation(rule: &Rule) -> String {
    let default = match rule.severity {
        Some(Severity::Error) => "Error.",
        Some(Severity::Warning) => "Warning.",
        Some(Severity::Hint) => "Hint.",
        None => "Off by default.",
    };
    let block = |text: &str| {
        format!("```{}\n{}```\n", rule.example.language, text.strip_prefix('\n').unwrap_or(text))
    };
    let mut options = String::new();
    if !rule.options.is_empty() {
        options += "\n\n| Option | Default | Takes |\n|---|---|---|";
    }
    for option in rule.options {
        options += &format!(
            "\n| `{}` | `{}` | {} |",
            option.name,
            option.default_value(),
            option.expected()
        );
    }
    format!(
        "{}{options}\n\nBad:\n\n{}\nGood:\n\n{}",
        wrap(&format!("{default} {}", rule.explanation)),
        block(rule.example.bad),
        block(rule.example.good)
    )
}

/// The whole of `docs/rules.md`.
pub fn page() -> String {
    let mut page = format!(
        "<!-- Made from the rules' source files. To update: UPDATE_EXPECT=1 cargo test -p semi-ls-lint -->\n\n\
         # Rules\n\n{}\n",
        wrap(INTRODUCTION)
    );
    let mut group = "";
    for rule in rules::all() {
        if std::mem::replace(&mut group, rule.group) != rule.group {
            page += &format!("\n## {group}\n");
        }
        page += &format!("\n### `{}`\n\n{}", rule.name, explanation(rule));
    }
    page
}

/// Breaks each line of `text` at spaces, so that it fits [`WIDTH`].
fn wrap(text: &str) -> String {
    let mut wrapped = String::new();
    for line in text.lines() {
        let mut column = 0;
        for word in line.split(' ') {
            let length = word.chars().count();
            if column > 0 && column + 1 + length > WIDTH {
                wrapped.push('\n');
                column = 0;
            } else if column > 0 {
                wrapped.push(' ');
                column += 1;
            }
            wrapped += word;
            column += length;
        }
        wrapped.push('\n');
    }
    wrapped.trim_end().to_owned()
}

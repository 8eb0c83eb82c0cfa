//! Random texts: well-formed documents in every style, and rubbish made of likely tokens.

use proptest::{collection::vec, prelude::*, sample::select};
use semi_index::Language;

#[derive(Clone, Debug)]
enum Tree {
    Scalar(&'static str),
    /// The header and lines of a block scalar.
    Block(&'static str, Vec<&'static str>),
    Collection {
        is_mapping: bool,
        style: u8,
        children: Vec<Tree>,
    },
}

const YAML_SCALARS: &[&str] = &[
    "a",
    "two words",
    "-1.5",
    "a:b",
    "a#b",
    "é😀",
    "'it''s'",
    "\"q \\\" \\u00e9\\n\"",
    "\"\"",
    "&x v",
    "!t v",
    "!!str &y 'v'",
    "http://h/p",
    "[]",
    "{}",
    "a rather long plain scalar that does not fit into one block of the scanner",
];
const JSON_SCALARS: &[&str] = &[
    "0",
    "-12.5e+3",
    "1234567890123456789",
    "true",
    "false",
    "null",
    "\"\"",
    "\"a\"",
    "\"é😀\"",
    "\"\\\\\"",
    "\"q\\\"[,\"",
    "\"\\ud83d\\ude00\\n\"",
    "\"a rather long string that does not fit into one block of the scanner at all\"",
];
const YAML_TOKENS: &[&str] = &[
    "\n",
    "\n",
    "\n  ",
    "\n    ",
    "\r\n",
    "\r",
    " ",
    "  ",
    "\t",
    "a",
    "key: ",
    "k:",
    ": ",
    "- ",
    "-",
    "? ",
    ",",
    "[",
    "]",
    "{",
    "}",
    "\"",
    "'",
    "\\",
    " #",
    "#",
    "|",
    ">",
    "|2",
    "+",
    "&x ",
    "*x",
    "*x: ",
    "-]",
    "!t ",
    "---",
    "\n--- ",
    "\n...\n",
    "%YAML 1.2\n",
    "%TAG !e! p\n",
    "é",
    "\u{feff}",
    "\x01",
    "\n<<<<<<< a\n",
    "\n=======\n",
    "\n>>>>>>> b\n",
    "some longer words here",
];
const JSON_TOKENS: &[&str] = &[
    "\n",
    "\r\n",
    " ",
    "\t",
    "{",
    "}",
    "[",
    "]",
    ",",
    ":",
    "\"",
    "\"a\"",
    "\"k\":",
    "\\",
    "'",
    "1",
    "-",
    ".5",
    "true",
    "nul",
    "//",
    "/*",
    "*/",
    "é",
    "\x01",
    "\n<<<<<<< a\n",
    "\n=======\n",
    "\n>>>>>>> b\n",
    "some longer words here",
];

const TEMPLATE_TOKENS: &[&str] = &[
    "\n",
    "\n  ",
    "\r\n",
    " ",
    "a",
    "key: ",
    "- ",
    "|",
    "\"",
    "[",
    "]",
    " #",
    "é",
    "{{",
    "}}",
    "{{ .x }}",
    "{{- if a }}",
    "{{ end }}",
    "{{/*",
    "*/}}",
    "`",
    "{{ $a := \"}}\" }}",
    "{{- x | nindent 2 }}",
    "{% if a %}",
    "{% raw %}",
    "{% endraw %}",
    "{#",
    "#}",
    "<%",
    "%>",
    "<%= a %>",
    "{{!--",
    "--}}",
    "${",
    "@a@",
    "{",
    "}",
    ",",
    "\"k\":",
    "\n---\n",
];
const TABLE_TOKENS: &[&str] = &[
    "\n",
    "\n",
    "\r\n",
    ",",
    ",",
    ",",
    "\"",
    "\"\"",
    "a",
    " ",
    "é",
    "\u{feff}",
    "<",
    "1,2\n",
    "\n<<<<<<< a\n",
    "\n=======\n",
    "\n>>>>>>> b\n",
];
const FIELDS: &[&str] = &[
    "",
    "1",
    "é😀",
    " a ",
    "<b>",
    "\"\"",
    "\"a,b\"",
    "\"\"\"q\"\"\"",
    "\"two\nlines\r\n\"",
    "\"a rather long field, in quotes, that does not fit into one block of the scanner\"",
];

fn tree(leaf: impl Strategy<Value = Tree> + 'static) -> impl Strategy<Value = Tree> {
    leaf.prop_recursive(5, 40, 5, |inner| {
        (any::<bool>(), 0..8_u8, vec(inner, 1..5)).prop_map(|(is_mapping, style, children)| {
            Tree::Collection { is_mapping, style, children }
        })
    })
}

pub(crate) fn yaml() -> impl Strategy<Value = String> {
    let lines = vec(select(&["text", "", "  deeper", "# no comment", "key: no", "- no"][..]), 0..4);
    let block = (select(&["|", ">", "|-", ">+", "|+ # c"][..]), lines)
        .prop_map(|(header, lines)| Tree::Block(header, lines));
    let leaf = prop_oneof![6 => select(YAML_SCALARS).prop_map(Tree::Scalar), 1 => block];
    (vec(tree(leaf), 1..3), select(&["\n", "\n", "\r\n"][..])).prop_map(
        |(documents, line_break)| {
            let documents =
                documents.iter().map(|tree| format!("---{}", block_node(tree, 0, false)));
            documents.collect::<String>().replace('\n', line_break)
        },
    )
}

/// What follows `key:`, `-` or `---`, through its last line break.
fn block_node(tree: &Tree, indent: usize, is_item: bool) -> String {
    let pad = " ".repeat(indent);
    match tree {
        Tree::Scalar("two words") => format!(" two\n\n {pad}words\n"),
        Tree::Scalar("a") => " a # note\n".into(),
        Tree::Scalar("\"\"") => "\n".into(),
        Tree::Scalar(text) => format!(" {text}\n"),
        Tree::Block(header, lines) => {
            let lines = ["first"].iter().chain(lines).map(|line| format!(" {pad}{line}\n"));
            format!(" {header}\n{}", lines.collect::<String>())
        }
        Tree::Collection { style: 0, .. } => format!(" {}\n", flow_node(tree, " ")),
        Tree::Collection { style: 1, .. } => {
            format!(" {}\n", flow_node(tree, &format!("\n {pad}")))
        }
        Tree::Collection { is_mapping, style, children } => {
            let entries = children.iter().enumerate().map(|(number, child)| {
                let is_sequence =
                    matches!(child, Tree::Collection { is_mapping: false, style: 2.., .. });
                let inner =
                    if *is_mapping && is_sequence && *style == 2 { indent } else { indent + 2 };
                let lead = match (is_mapping, style) {
                    (false, _) => "-".into(),
                    (true, 3) => format!("\"k {number}\":"),
                    (true, 4) => format!("? k{number}\n{pad}:"),
                    (true, _) => format!("k{number}:"),
                };
                let remark = if *style == 5 && number > 0 { "# remark\n\n" } else { "" };
                format!("{remark}{pad}{lead}{}", block_node(child, inner, !is_mapping))
            });
            let entries: String = entries.collect();
            match style {
                6 => format!(" &c\n{entries}"),
                _ if is_item => format!(" {}", &entries[indent..]),
                _ => format!("\n{entries}"),
            }
        }
    }
}

fn flow_node(tree: &Tree, space: &str) -> String {
    match tree {
        Tree::Scalar(text) => (*text).into(),
        Tree::Block(..) => "0".into(),
        Tree::Collection { is_mapping, children, .. } => {
            let key = |number| {
                if *is_mapping {
                    format!("\"k{number}\":{}", &space[..space.len().min(1)].replace('\n', " "))
                } else {
                    String::new()
                }
            };
            let entries: Vec<_> = children
                .iter()
                .enumerate()
                .map(|(number, child)| key(number) + &flow_node(child, space))
                .collect();
            let (open, close) = if *is_mapping { ('{', '}') } else { ('[', ']') };
            format!("{open}{space}{}{space}{close}", entries.join(&format!(",{space}")))
        }
    }
}

/// On one line, or on many.
pub(crate) fn json(spaces: &'static [&'static str]) -> impl Strategy<Value = String> {
    let leaf = prop_oneof![8 => select(JSON_SCALARS), 1 => select(&["[]", "{}"][..])]
        .prop_map(Tree::Scalar);
    (tree(leaf), select(spaces)).prop_map(|(tree, space)| flow_node(&tree, space))
}

pub(crate) fn well_formed(language: Language) -> BoxedStrategy<String> {
    match language {
        Language::Yaml => yaml().boxed(),
        Language::Helm => prop_oneof![yaml(), json(&["", " ", "\n  "])]
            .prop_map(|text| {
                let text = text.replace("-1.5", "{{ f \"a: b\" }}").replace("true", "{{ a }}");
                text.replace("# remark", "{{- end }}").replace("null", "${A}<%= a %>")
            })
            .boxed(),
        Language::Csv => {
            let rows = vec(vec(select(FIELDS), 1..5).prop_map(|fields| fields.join(",")), 0..12);
            (rows, select(&["\n", "\r\n", "\r"][..]))
                .prop_map(|(rows, line_break)| rows.join(line_break))
                .boxed()
        }
        Language::JsonLines => {
            vec(json(&["", " "]), 1..5).prop_map(|lines| lines.join("\n")).boxed()
        }
        _ => json(&["", "", " ", "\n  "]).boxed(),
    }
}

pub(crate) fn rubbish(language: Language, most: usize) -> impl Strategy<Value = Vec<u8>> {
    let tokens = match language {
        Language::Yaml => YAML_TOKENS,
        Language::Helm => TEMPLATE_TOKENS,
        Language::Csv => TABLE_TOKENS,
        _ => JSON_TOKENS,
    };
    let tokens = select(tokens).prop_map(str::as_bytes);
    vec(prop_oneof![100 => tokens, 1 => Just(&b"\xe9"[..])], 0..most)
        .prop_map(|tokens| tokens.concat())
}

/// Where to edit, as a share of the text; how many bytes to remove; and what to put there.
pub(crate) type Edit = (prop::sample::Index, usize, Vec<u8>);

pub(crate) fn edit(language: Language) -> impl Strategy<Value = Edit> {
    (
        any::<prop::sample::Index>(),
        prop_oneof![4 => 0..2_usize, 1 => 0..60_usize],
        rubbish(language, 3),
    )
}

pub(crate) fn range(edit: &Edit, len: usize) -> std::ops::Range<usize> {
    let start = edit.0.index(len + 1);
    start..len.min(start + edit.1)
}

/// A text that is well-formed, slightly broken, or rubbish.
pub(crate) fn text(language: Language) -> impl Strategy<Value = Vec<u8>> {
    let damaged = (well_formed(language), vec(edit(language), 0..3)).prop_map(|(text, edits)| {
        edits.iter().fold(text.into_bytes(), |mut text, edit| {
            text.splice(range(edit, text.len()), edit.2.clone());
            text
        })
    });
    prop_oneof![damaged, rubbish(language, 30)]
}

pub(crate) fn language() -> impl Strategy<Value = Language> {
    use Language::*;
    select(&[Yaml, Yaml, Yaml, Helm, Helm, Json, Jsonc, JsonLines, Csv, Csv][..])
}

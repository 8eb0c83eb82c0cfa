//! Valid texts in every style, with comments and empty lines wherever they may stand.

const WORDS: &[&str] = &[
    "a",
    "two words",
    "-1.50",
    "a:b",
    "é😀 日本語",
    "'it''s'",
    "'plain'",
    "'say \"hi\"'",
    "\"q \\\" r\"",
    "\"tab\\t\"",
    "''",
    "*x ",
    "a rather long plain scalar that does not fit on one line together with very much else",
];
const PROPERTIES: &[&str] = &["", "", "", "", "", "", "", "&x ", "!t ", "&y !t "];
const JSON_SCALARS: &[&str] = &[
    "0",
    "1234",
    "-12.50E+03",
    "12345678901234567890.10",
    "null",
    "\"\"",
    "\"é😀\\u00e9\"",
    "\"a rather long string that does not fit on one line with much else\"",
];

/// Writes a text as a list of numbers decides. Once those run out, it takes the simplest choices.
struct Writer<'a> {
    choices: std::slice::Iter<'a, u8>,
    text: String,
    comments: usize,
}

pub(crate) fn yaml(choices: &[u8]) -> String {
    let mut writer = Writer { choices: choices.iter(), text: String::new(), comments: 0 };
    for number in 0..[1, 1, 1, 2, 3][writer.choose(5)] {
        writer.lines_between(0);
        if number > 0 || writer.choose(4) == 3 {
            writer.text.push_str("---");
            writer.end_line();
        }
        writer.block_collection(0, 0, false);
        writer.lines_between(0);
    }
    writer.text
}

pub(crate) fn json(choices: &[u8]) -> String {
    let mut writer = Writer { choices: choices.iter(), text: String::new(), comments: 0 };
    writer.json_value(0);
    writer.text
}

impl Writer<'_> {
    fn choose(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % count)
    }

    fn one_of(&mut self, texts: &[&'static str]) -> &'static str {
        let text = texts[self.choose(texts.len())];
        self.text.push_str(text);
        text
    }

    fn indent(&mut self, columns: usize) {
        self.text.extend(std::iter::repeat_n(' ', columns));
    }

    fn comment(&mut self, before: &str, after: &str) {
        self.comments += 1;
        self.text.push_str(&format!("{before}c{}{after}", self.comments));
    }

    fn end_line(&mut self) {
        if self.choose(10) == 9 {
            self.comment("  # ", "");
        }
        self.text.push('\n');
    }

    fn lines_between(&mut self, indent: usize) {
        loop {
            match self.choose(16) {
                12 | 13 => self.text.push('\n'),
                14 => {
                    self.indent(indent);
                    self.comment("# ", "\n");
                }
                15 => {
                    let columns = self.choose(indent + 1);
                    self.indent(columns);
                    self.comment("# ", "\n");
                }
                _ => return,
            }
        }
    }

    /// If it `is_compact`, its first entry continues the line.
    fn block_collection(&mut self, indent: usize, depth: usize, is_compact: bool) {
        let is_mapping = self.choose(3) < 2;
        for number in 0..=self.choose(3) {
            if number > 0 || !is_compact {
                self.lines_between(indent);
                self.indent(indent);
            }
            if !is_mapping {
                self.text.push('-');
            } else if self.choose(24) == 23 {
                self.text.push('?');
                self.block_value(indent, depth + 2, true);
                self.indent(indent);
                self.text.push(':');
            } else {
                self.one_of(&["key:", "k:", "'key':", "a key that takes up much of its line:"]);
            }
            self.block_value(indent, depth, !is_mapping);
        }
        self.lines_between(indent);
    }

    /// What follows an indicator, to the end of its last line.
    fn block_value(&mut self, indent: usize, depth: usize, may_be_compact: bool) {
        let inner = indent + [2, 2, 4, 1][self.choose(4)];
        self.text.push(' ');
        match self.choose(if depth < 4 { 12 } else { 8 }) {
            0..=3 => self.flow_node(inner, depth),
            4 => {}
            5 => {
                self.end_line();
                self.lines_between(inner);
                self.indent(inner);
                self.flow_node(inner, depth);
            }
            6 => self.lines_of_scalar(inner),
            7 => return self.block_scalar(inner, inner - indent),
            8 | 9 if may_be_compact => return self.block_collection(indent + 2, depth + 1, true),
            _ => {
                self.one_of(PROPERTIES);
                self.end_line();
                return self.block_collection(inner, depth + 1, false);
            }
        }
        self.end_line();
    }

    fn lines_of_scalar(&mut self, indent: usize) {
        let quote = self.one_of(&["", "'", "\""]);
        for _ in 0..=self.choose(2) {
            self.one_of(&["some words\n", "word \n", "a paragraph\n\n"]);
            self.indent(indent);
        }
        self.text.push_str("end");
        self.text.push_str(quote);
    }

    fn block_scalar(&mut self, indent: usize, steps: usize) {
        self.one_of(PROPERTIES);
        self.one_of(&["|", ">", "|-", ">-", "|+", ">+"]);
        let is_indicated = self.choose(8) == 7;
        if is_indicated {
            self.text.push_str(&steps.to_string());
        }
        self.end_line();
        for number in 0..=self.choose(4) {
            self.indent(indent);
            let lines =
                ["text\n", "# no comment\n", "blank after \n", "  indented\n", "\n", "  \n"];
            self.one_of(if number > 0 || is_indicated { &lines } else { &lines[..3] });
        }
    }

    fn flow_node(&mut self, indent: usize, depth: usize) {
        let kind = self.choose(if depth < 6 { 5 } else { 3 });
        if kind < 3 {
            let word = WORDS[self.choose(WORDS.len())];
            if !word.starts_with('*') {
                self.one_of(PROPERTIES);
            }
            return self.text.push_str(word);
        }
        self.one_of(PROPERTIES);
        self.text.push(if kind == 3 { '[' } else { '{' });
        let count = self.choose(4);
        for number in 0..count {
            self.flow_gap(indent);
            if kind == 4 || self.choose(12) == 11 {
                self.text.push_str("key: ");
            }
            self.flow_node(indent, depth + 2);
            if number + 1 < count || self.choose(4) == 3 {
                self.text.push(',');
            }
        }
        self.flow_gap(indent);
        self.text.push(if kind == 3 { ']' } else { '}' });
    }

    fn flow_gap(&mut self, indent: usize) {
        if self.one_of(&["", " ", " ", " ", "  "]).len() == 2 {
            self.end_line();
            self.lines_between(indent);
            self.indent(indent);
        }
    }

    fn json_value(&mut self, depth: usize) {
        self.json_gap();
        let kind = self.choose(if depth < 4 { 4 } else { 1 });
        if kind == 0 && depth > 0 {
            self.one_of(JSON_SCALARS);
        } else {
            self.text.push(if kind == 1 { '{' } else { '[' });
            for number in 0..self.choose(5) {
                self.text.push_str(if number > 0 { "," } else { "" });
                if kind == 1 {
                    self.json_gap();
                    self.text.push_str("\"key\":");
                }
                if kind == 2 {
                    self.json_gap();
                    self.one_of(&JSON_SCALARS[..4]);
                } else {
                    self.json_value(depth + 1);
                }
            }
            self.json_gap();
            self.text.push(if kind == 1 { '}' } else { ']' });
        }
        self.json_gap();
    }

    fn json_gap(&mut self) {
        match self.choose(64) {
            60 => self.comment(" // ", "\n"),
            61 => self.comment("\n// ", "\n"),
            62 => self.comment("/* ", " */"),
            63 => self.comment("\n/*\n * ", "\n */\n"),
            52..60 => self.text.push('\n'),
            50 | 51 => self.text.push_str("\n\n"),
            _ => {}
        }
    }
}

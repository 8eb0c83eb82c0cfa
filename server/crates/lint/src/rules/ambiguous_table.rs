use base::{
    Finding, Rule, Severity,
    rule::{Check, Example, FileInfo},
    table::Ambiguity,
    text::printable,
};

pub static RULE: Rule = Rule {
    name: "ambiguous-table",
    group: "Tables",
    severity: Some(Severity::Warning),
    explanation: "\
        Two delimiters fit equally well, or a line may be either a title or the header. The \
        message says which reading is used; `[tables]` in the [configuration](configuration.md) \
        settles it.",
    example: Example {
        language: "csv",
        bad: "name;tags,score\ntea;hot,3\n",
        good: "name,tags,score\ntea,hot,3\n",
    },
    checks: &[&Check::File(check)],
    ..Rule::DEFAULT
};

const DOUBTFUL_TITLE: &str = "this line is read as a title, but may be the header; \
                              set `header` and `delimiter` in semi-ls.toml";

fn check(file: &FileInfo<'_>) -> Vec<Finding> {
    let Some(table) = file.table else { return Vec::new() };
    match &table.ambiguity {
        Some(Ambiguity::Delimiter { rival, header }) => {
            let [chosen, rival] = [table.delimiter, *rival]
                .map(|delimiter| printable(&char::from(delimiter).to_string()).into_owned());
            let message = format!(
                "both `{chosen}` and `{rival}` fit as the delimiter, and `{chosen}` is used; \
                 set `delimiter` in semi-ls.toml"
            );
            vec![Finding::new(&RULE, header.clone(), message)]
        }
        Some(Ambiguity::Title(line)) => vec![Finding::new(&RULE, line.clone(), DOUBTFUL_TITLE)],
        None => Vec::new(),
    }
}

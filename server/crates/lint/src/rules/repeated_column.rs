use base::{
    Finding, Rule, Severity,
    rule::{Check, Example, FileInfo},
    table::RepeatedColumn,
    text::clip,
};

pub static RULE: Rule = Rule {
    name: "repeated-column",
    group: "Tables",
    severity: Some(Severity::Warning),
    explanation: "\
        Two columns have one name, so readers keep only one or rename it.",
    example: Example {
        language: "csv",
        bad: "id,name,name\n1,Ada,Lovelace\n",
        good: "id,first,last\n1,Ada,Lovelace\n",
    },
    checks: &[&Check::File(check)],
    ..Rule::DEFAULT
};

fn check(file: &FileInfo<'_>) -> Vec<Finding> {
    let finding = |RepeatedColumn { name, range, first }: &RepeatedColumn| {
        let message = format!(
            "the column name `{}` repeats, so readers keep only one or rename it; expected each name once",
            clip(name, 80)
        );
        Finding::new(&RULE, range.clone(), message).with_related(first.clone(), "first given here")
    };
    file.table.iter().flat_map(|table| &table.repeated_columns).map(finding).collect()
}

//! The examples in `docs/rules.md` are true.

use semi_ls_tests::Folder;

#[test]
fn every_rule_has_a_bad_and_a_good_example() {
    let page = include_str!("../../../docs/rules.md");
    let mut documented = Vec::new();
    for section in page.split("\n### ").skip(1) {
        let rule = section.lines().next().unwrap().trim_matches('`');
        let examples: Vec<_> = section
            .split("```")
            .skip(1)
            .step_by(2)
            .map(|block| block.split_once('\n').unwrap())
            .collect();
        let [bad, good] = examples[..] else { panic!("{rule} needs two examples") };
        let option = bad.1.lines().next().unwrap().strip_prefix("# With ");
        let option = option.map(|name| format!(", {name} = true")).unwrap_or_default();
        let config = format!("[rules]\n{rule} = {{level = 'error'{option}}}\n");
        let folder = Folder::with(&[("semi-ls.toml", &config)]);
        for (name, (language, text)) in [("bad", bad), ("good", good)] {
            if language == "helm" {
                folder.write(&format!("{name}.chart/Chart.yaml"), "name: shop\n");
                folder.write(&format!("{name}.chart/values.yaml"), "replicas: 1\n");
                folder.write(&format!("{name}.chart/templates/a.yaml"), text);
            } else {
                folder.write(&format!("{name}.{language}"), expand(text));
            }
        }
        // Where both rules hold, only one finding is shown.
        let found =
            folder.check(if rule == "key-duplicates" { &["--ignore=duplicate-key"] } else { &[] });
        assert!(
            !found.is_empty()
                && found.iter().all(|line| line.starts_with("bad.") && line.ends_with(rule)),
            "{rule}: {found:?}"
        );
        documented.push(rule);
    }
    let help = Folder::with(&[]).run(&["--help"]).out;
    let listed = help.split("Rules: ").nth(1).unwrap().split("\n\n").next().unwrap();
    assert_eq!(listed.split(',').map(str::trim).collect::<Vec<_>>(), documented);
}

#[test]
fn a_rule_is_explained_with_its_examples() {
    let folder = Folder::with(&[]);
    let output = folder.run(&["--explain", "duplicate-key"]);
    let page = include_str!("../../../docs/rules.md");
    let section = page.split("### `duplicate-key`").nth(1).unwrap().split("\n##").next().unwrap();
    let example = section.split("```").nth(1).unwrap().split_once('\n').unwrap().1;
    assert!(
        output.status == 0 && example.lines().all(|line| output.out.contains(line)),
        "{output:?}"
    );

    let output = folder.run(&["--explain", "duplicate-keys"]);
    assert!(
        output.status == 2 && output.err.contains("did you mean `duplicate-key`?"),
        "{output:?}"
    );
}

/// The page writes what it cannot show as `‹E9›` for a byte and `‹3000 × [›` for a repetition.
/// `‹end›` ends a text before its line break.
fn expand(text: &str) -> Vec<u8> {
    let text = text.split("‹end›").next().unwrap();
    let part = |(number, part): (usize, &str)| match part.split_once(" × ") {
        _ if number % 2 == 0 => part.into(),
        Some((count, unit)) => unit.repeat(count.parse().unwrap()).into_bytes(),
        None => vec![u8::from_str_radix(part, 16).unwrap()],
    };
    text.split(['‹', '›']).enumerate().flat_map(part).collect()
}

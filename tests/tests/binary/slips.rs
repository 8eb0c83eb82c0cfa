//! One slip is put into each of many real files. Nearly all must give one error, on the right line.

use std::collections::BTreeMap;

use fastrand::Rng;
use semi_ls_tests::{Folder, data};
use serde_json::Value;

const SLIPS_PER_KIND: usize = 60;
const MAX_FILE_BYTES: usize = 40_000;

/// Changes a line, if the line is fit for that slip.
type Slip = fn(&str) -> Option<String>;

const YAML_SLIPS: &[(&str, Slip)] = &[
    ("a space too many", |line| Some(format!(" {line}"))),
    ("a space too few", |line| line.strip_prefix(' ').map(str::to_owned)),
    ("a tab", |line| Some(format!("\t{}", line.strip_prefix("  ")?))),
    ("no space after a dash", |line| {
        line.trim().starts_with("- ").then(|| line.replacen("- ", "-", 1))
    }),
    ("no space after a colon", |line| line.contains(": ").then(|| line.replacen(": ", ":", 1))),
    ("no colon", |line| without(line, line.find(": ").or(line.strip_suffix(':').map(str::len))?)),
    ("no closing quote", |line| line.strip_suffix(['"', '\'']).map(str::to_owned)),
    ("no closing bracket", |line| line.strip_suffix([']', '}']).map(str::to_owned)),
];
const JSON_SLIPS: &[(&str, Slip)] = &[
    ("no `}`", |line| without(line, outer(line, '}')?)),
    ("no `]`", |line| without(line, outer(line, ']')?)),
    ("no `{`", |line| line.strip_suffix('{').map(str::to_owned)),
    ("no `[`", |line| line.strip_suffix('[').map(str::to_owned)),
    ("no comma", |line| line.strip_suffix(',').map(str::to_owned)),
    ("a trailing comma", |line| line.ends_with(['"', '}', ']']).then(|| format!("{line},"))),
    ("no colon", |line| without(line, line.find("\":")? + 1)),
    ("no quote", |line| without(line, line.rfind('"')?)),
];

fn without(line: &str, at: usize) -> Option<String> {
    Some([&line[..at], &line[at + 1..]].concat())
}

/// The offset of `closer`, if it is all that the line has but for a comma.
fn outer(line: &str, closer: char) -> Option<usize> {
    line.find(closer).filter(|_| line.trim().trim_end_matches(',').len() == 1)
}

/// Another parser decides what is valid, since many slips only change the meaning.
fn is_valid(text: &str, extension: &str) -> bool {
    match extension {
        "json" => serde_json::from_str::<Value>(text).is_ok(),
        _ => saphyr_parser::Parser::new_from_str(text).all(|event| event.is_ok()),
    }
}

/// The corpus's small files in a language, without its templates.
fn originals(extension: &str) -> Vec<String> {
    let paths = walkdir::WalkDir::new(data("corpus")).sort_by_file_name().into_iter();
    let paths = paths.map(|entry| entry.unwrap().into_path()).filter(|path| {
        path.extension().is_some_and(|own| own == extension)
            && !path.iter().any(|name| name == "templates")
    });
    let texts = paths.filter_map(|path| std::fs::read_to_string(path).ok());
    texts
        .filter(|text| {
            text.len() <= MAX_FILE_BYTES && !text.is_empty() && is_valid(text, extension)
        })
        .collect()
}

/// The line, from 0, that the error belongs on. A bracket that is never closed is shown at its opener,
/// and a missing comma at the entry that lacks one before it.
fn right_line(kind: &str, lines: &[&str], slipped: usize) -> usize {
    let indent = |line: &str| line.len() - line.trim_start().len();
    match kind {
        "no `}`" | "no `]`" => {
            let is_opener =
                |line: &&str| !line.trim().is_empty() && indent(line) <= indent(lines[slipped]);
            lines[..slipped].iter().rposition(is_opener).unwrap_or(0)
        }
        "no comma" => {
            (slipped + 1..lines.len()).find(|&next| !lines[next].trim().is_empty()).unwrap()
        }
        _ => slipped,
    }
}

/// A text that `slip` has broken, and the line for its error. `None` if the attempt broke nothing.
fn attempt(
    rng: &mut Rng,
    texts: &[String],
    extension: &str,
    (kind, slip): (&str, Slip),
) -> Option<(String, usize)> {
    let mut lines: Vec<_> = texts[rng.usize(..texts.len())].lines().collect();
    let number = rng.usize(..lines.len());
    let (changed, right) = (slip(lines[number])?, right_line(kind, &lines, number));
    lines[number] = &changed;
    let text = lines.join("\n") + "\n";
    (!is_valid(&text, extension)).then_some((text, right + 1))
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn a_slip_gives_one_error_on_its_line() {
    let (folder, mut rng) = (Folder::with(&[]), Rng::with_seed(1));
    let mut planted = BTreeMap::new();
    for (extension, slips) in [("yaml", YAML_SLIPS), ("json", JSON_SLIPS)] {
        let texts = originals(extension);
        for &slip in slips {
            let attempts = (0..100_000).filter_map(|_| attempt(&mut rng, &texts, extension, slip));
            for (text, line) in attempts.take(SLIPS_PER_KIND) {
                let name = format!("{:04}.{extension}", planted.len());
                folder.write(&name, &text);
                planted.insert(name, (slip.0, line, text));
            }
        }
    }
    assert_eq!(planted.len(), (YAML_SLIPS.len() + JSON_SLIPS.len()) * SLIPS_PER_KIND);

    let verdicts = folder.verdicts(&["--ignore", "schema"]);
    let mut misses = 0;
    for (name, (kind, line, text)) in &planted {
        let own = verdicts
            .iter()
            .filter(|verdict| verdict.starts_with(name) && verdict.ends_with("error"));
        let own: Vec<_> = own.collect();
        if own != [&format!("{name}:{line} error")] {
            let near: Vec<_> = text.lines().skip(line.saturating_sub(3)).take(5).collect();
            println!("{kind} on line {line} gave {own:?}:\n{}\n", near.join("\n"));
            misses += 1;
        }
    }
    println!(
        "{} of {} slips gave one error, on the right line",
        planted.len() - misses,
        planted.len()
    );
    assert!(misses * 20 <= planted.len());
}

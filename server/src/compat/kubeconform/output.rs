//! The output formats. Scripts read them, so their layout is kubeconform's.

use std::{
    io::{self, Write},
    time::Duration,
};

use base::text::printable;
use domains::kubernetes::Resource;
use serde_json::json;

use super::{
    flags::Flags,
    verdict::{Outcome, Verdict},
};
use crate::{check::escape_xml, console::harmless};

pub(super) struct Run<'a> {
    pub(super) verdicts: &'a [Verdict],
    pub(super) flags: &'a Flags,
    pub(super) is_stdin: bool,
    pub(super) elapsed: Duration,
}

#[derive(Default, serde::Serialize)]
struct Counts {
    valid: usize,
    invalid: usize,
    errors: usize,
    skipped: usize,
}

type Writer = fn(&Run<'_>, &mut dyn Write) -> io::Result<()>;

pub(super) fn named(name: &str) -> Result<Writer, String> {
    match name {
        "text" => Ok(text),
        "pretty" => Ok(pretty),
        "json" => Ok(json),
        "junit" => Ok(junit),
        "tap" => Ok(tap),
        _ => Err("-output takes json, junit, pretty, tap or text".to_owned()),
    }
}

fn text(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    for verdict in run.listed() {
        let (kind, name, why) = (&verdict.resource.kind, name(&verdict.resource), message(verdict));
        let sentence = match verdict.outcome {
            Outcome::Valid => format!("{kind} {name} is valid"),
            Outcome::Invalid(_) => format!("{kind} {name} is invalid: {why}"),
            Outcome::Error(_) if kind.is_empty() || name.is_empty() => {
                format!("failed validation: {why}")
            }
            Outcome::Error(_) => format!("{kind} {name} failed validation: {why}"),
            Outcome::Skipped | Outcome::Empty => format!("{name} {kind} skipped"),
        };
        writeln!(out, "{}", harmless(&format!("{} - {sentence}", verdict.file)))?;
    }
    summary(run, out)
}

fn pretty(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    for verdict in run.listed() {
        let (kind, name, why) = (&verdict.resource.kind, name(&verdict.resource), message(verdict));
        let title = format!("{kind} {name}");
        let (colour, mark, sentence) = match verdict.outcome {
            Outcome::Valid => (32, '✔', format!("{title} is valid")),
            Outcome::Invalid(_) => (31, '✖', format!("{title} is invalid: {why}")),
            Outcome::Error(_) => (31, '✖', format!("{kind} failed validation: {name} {why}")),
            Outcome::Skipped | Outcome::Empty => (33, '-', format!("{} skipped", title.trim())),
        };
        let [file, sentence] = [&verdict.file, sentence.trim_start()].map(harmless);
        writeln!(out, "\x1b[{colour}m{mark}\x1b[0m {file}: \x1b[{colour}m{sentence}\x1b[0m")?;
    }
    summary(run, out)
}

fn summary(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    if !run.flags.has_summary {
        return Ok(());
    }
    let counted =
        |count: usize, noun| format!("{count} {noun}{}", if count > 1 { "s" } else { "" });
    let source = if run.is_stdin {
        "parsing stdin".to_owned()
    } else {
        format!("in {}", counted(run.by_file().count(), "file"))
    };
    let counts @ Counts { valid, invalid, errors, skipped } = Counts::of(run.verdicts);
    let resources = counted(counts.total(), "resource");
    writeln!(
        out,
        "Summary: {resources} found {source} - Valid: {valid}, Invalid: {invalid}, Errors: {errors}, Skipped: {skipped}"
    )
}

fn json(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    let entry = |verdict: &Verdict| {
        let status = match verdict.outcome {
            Outcome::Valid => "statusValid",
            Outcome::Invalid(_) => "statusInvalid",
            Outcome::Error(_) => "statusError",
            Outcome::Skipped | Outcome::Empty => "statusSkipped",
        };
        let mut entry = json!({
            "filename": verdict.file,
            "kind": verdict.resource.kind,
            "name": name(&verdict.resource),
            "version": verdict.resource.api_version,
            "status": status,
            "msg": message(verdict),
        });
        if let Outcome::Invalid(mistakes) = &verdict.outcome {
            entry["validationErrors"] = json!(mistakes);
        }
        entry
    };
    let mut report = json!({"resources": run.listed().map(entry).collect::<Vec<_>>()});
    if run.flags.has_summary {
        report["summary"] = json!(Counts::of(run.verdicts));
    }
    // CI runners act on `##[` anywhere in a line.
    writeln!(out, "{}", format!("{report:#}").replace("##", r"#\u0023"))
}

fn junit(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (all, time) = (Counts::of(run.verdicts), run.elapsed.as_secs_f64());
    let (tests, Counts { invalid, errors, skipped, .. }) = (all.total(), all);
    writeln!(
        out,
        r#"<testsuites name="kubeconform" time="{time}" tests="{tests}" failures="{invalid}" disabled="{skipped}" errors="{errors}">"#
    )?;
    for (id, verdicts) in (1..).zip(run.by_file()) {
        let (own, file) = (Counts::of(verdicts), escape_xml(&verdicts[0].file));
        let (tests, Counts { invalid, errors, skipped, .. }) = (own.total(), own);
        writeln!(
            out,
            r#"  <testsuite name="{file}" id="{id}" tests="{tests}" failures="{invalid}" errors="{errors}" disabled="0" skipped="{skipped}">"#
        )?;
        for verdict in verdicts {
            let why = escape_xml(&message(verdict));
            let body = match verdict.outcome {
                Outcome::Empty => continue,
                Outcome::Valid => None,
                Outcome::Invalid(_) => {
                    Some(format!(r#"<failure message="{why}" type=""></failure>"#))
                }
                Outcome::Error(_) => Some(format!(r#"<error message="{why}" type=""></error>"#)),
                Outcome::Skipped => Some(r#"<skipped message=""></skipped>"#.to_owned()),
            };
            let body = body.map(|body| format!("\n      {body}\n    ")).unwrap_or_default();
            let Resource { api_version, kind, namespace, .. } = &verdict.resource;
            let prefix = if namespace.is_empty() { String::new() } else { format!("{namespace}/") };
            let [name, class] =
                [prefix + &name(&verdict.resource), format!("{kind}@{api_version}")]
                    .map(|text| escape_xml(&text));
            writeln!(
                out,
                r#"    <testcase name="{name}" classname="{class}" time="0">{body}</testcase>"#
            )?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn tap(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "TAP version 13")?;
    for (number, verdict) in (1..).zip(run.verdicts) {
        let Resource { api_version, kind, namespace, .. } = &verdict.resource;
        let title = format!("{api_version}/{kind}/{namespace}/{}", name(&verdict.resource));
        let rest = match verdict.outcome {
            Outcome::Valid | Outcome::Skipped => format!(" ({title})"),
            Outcome::Invalid(_) => format!(" ({title}): {}", message(verdict)),
            Outcome::Error(_) => format!(": {}", message(verdict)),
            Outcome::Empty => " (empty)".to_owned(),
        };
        // A `#` in a name would start a directive.
        let description = printable(&format!("{}{rest}", verdict.file)).replace('#', r"\#");
        let state = if verdict.is_failure() { "not ok" } else { "ok" };
        let directive = if verdict.outcome == Outcome::Skipped { " # skip" } else { "" };
        writeln!(out, "{state} {number} - {description}{directive}")?;
    }
    writeln!(out, "1..{}", run.verdicts.len())
}

fn name(resource: &Resource) -> String {
    match &*resource.generate_name {
        "" => resource.name.clone(),
        prefix => format!("{prefix}{{{{ generateName }}}}"),
    }
}

fn message(verdict: &Verdict) -> String {
    match &verdict.outcome {
        Outcome::Invalid(mistakes) => {
            let each =
                mistakes.iter().map(|mistake| format!("at '{}': {}", mistake.path, mistake.msg));
            each.collect::<Vec<_>>().join(" - ")
        }
        Outcome::Error(message) => message.clone(),
        _ => String::new(),
    }
}

impl Run<'_> {
    /// The verdicts that get a line: the failures, or with `-verbose` those of all resources.
    fn listed(&self) -> impl Iterator<Item = &Verdict> {
        let is_listed = |verdict: &&Verdict| {
            verdict.is_failure() || self.flags.is_verbose && verdict.outcome != Outcome::Empty
        };
        self.verdicts.iter().filter(is_listed)
    }

    fn by_file(&self) -> impl Iterator<Item = &[Verdict]> {
        self.verdicts.chunk_by(|a, b| a.file == b.file)
    }
}

impl Counts {
    fn of(verdicts: &[Verdict]) -> Counts {
        let mut counts = Counts::default();
        for verdict in verdicts {
            match verdict.outcome {
                Outcome::Valid => counts.valid += 1,
                Outcome::Invalid(_) => counts.invalid += 1,
                Outcome::Error(_) => counts.errors += 1,
                Outcome::Skipped => counts.skipped += 1,
                Outcome::Empty => {}
            }
        }
        counts
    }

    fn total(&self) -> usize {
        self.valid + self.invalid + self.errors + self.skipped
    }
}

//! For people: each finding with its line, and the cause underlined.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use base::{Finding, Severity, text::printable};

use super::{Report, Run, full_message, place};
use crate::console::{start_colors, without_log_commands};

pub(super) fn write(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    let renderer = if start_colors() { Renderer::styled() } else { Renderer::plain() };
    let renderer = renderer.term_width(200);
    for (report, finding) in run.findings() {
        writeln!(out, "{}\n", without_log_commands(&render(&renderer, report, finding)))?;
    }
    Ok(())
}

fn render(renderer: &Renderer, report: &Report, finding: &Finding) -> String {
    let level = if finding.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let group = Group::with_title(level.primary_title(full_message(finding)).id(finding.rule.name));
    let (path, [line, column, ..]) = (printable(&report.path), place(&finding.span));
    let Some(excerpt) = report.excerpts.get(&finding.span.range.start) else {
        return renderer
            .render(&[group.element(Origin::path(path).line(line).char_column(column))]);
    };
    let snippet = Snippet::source(&excerpt.line).path(&*path).line_start(line).fold(false);
    let text =
        renderer
            .render(&[group
                .element(snippet.annotation(AnnotationKind::Primary.span(excerpt.cause.clone())))]);
    // The renderer counts the column in the excerpt, which may be clipped or hold escapes.
    let counted = excerpt.line[..excerpt.cause.start].chars().count() + 1;
    text.replacen(&format!(":{line}:{counted}\n"), &format!(":{line}:{column}\n"), 1)
}

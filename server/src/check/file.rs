//! Checks one input: whole if it is small, as a stream if not.

use std::{
    collections::HashMap,
    io::{self, Read},
    path::Path,
    sync::Arc,
};

use base::{Cancel, Document, Finding, text::Source};
use lint::{
    Findings, Policy, StructuralCache,
    rules::{encoding, limit},
};
use semi_index::Text;
use workspace::encoding::{Decoder, Legacy};

use super::{context::Context, excerpt::Excerpt, stream};
use crate::input::{Input, STDIN};

/// From this size on, an input is streamed.
const STREAM_FROM: usize = 4 << 20;
/// The largest input in a format that cannot be streamed.
pub(super) const MAX_WHOLE: usize = 64 << 20;

/// By offset. A stream may have passed a line by the time that it is found at fault.
pub(super) type Excerpts = HashMap<usize, Excerpt>;

#[derive(Debug, Default)]
pub(super) struct Report {
    pub(super) path: String,
    /// `None` for standard input without a name.
    pub(super) absolute: Option<Arc<Path>>,
    /// In order, and all with their lines.
    pub(super) findings: Vec<Finding>,
    pub(super) excerpts: Excerpts,
}

/// `progress` is told how many more bytes have been checked.
pub(super) fn check(
    input: &Input,
    context: &Context<'_>,
    progress: &dyn Fn(usize),
) -> Result<Report, String> {
    let is_small = input.size.is_some_and(|size| size < STREAM_FROM as u64);
    let known = is_small.then(|| context.workspace.take_input(&input.absolute, &input.format));
    // What is said of a broken text may depend on its encoding, which only the decoder knows.
    let report = match known.flatten().filter(is_sound) {
        Some(document) => {
            progress(document.text().len());
            whole(input, &document, context)
        }
        None => read(input, input.open(Legacy::MarkFirst)?, context, progress)
            .map_err(|error| input.unreadable(&error))?,
    };
    let absolute = (input.path != Path::new(STDIN)).then(|| Arc::clone(&input.absolute));
    Ok(Report { path: input.name(), absolute, ..report })
}

fn is_sound(document: &Document) -> bool {
    document.index.problems().next().is_none()
}

fn read(
    input: &Input,
    mut decoder: Decoder<impl Read>,
    context: &Context<'_>,
    progress: &dyn Fn(usize),
) -> io::Result<Report> {
    let refuse = |rule, message: String| {
        let mut findings = Findings::new(&context.policy(input));
        findings.extend([Finding::new(rule, 0..0, message)], &Source::flat(""));
        Ok(Report { findings: findings.finish(), ..Report::default() })
    };
    if decoder.is_binary {
        return refuse(&encoding::RULE, "this is a binary file; expected text".into());
    }
    let max_bytes = if stream::is_possible(&input.format) { STREAM_FROM } else { MAX_WHOLE };
    let mut head =
        Vec::with_capacity(input.size.map_or(0, |size| size.min(max_bytes as u64) as usize + 1));
    let mut report = if decoder.by_ref().take(max_bytes as u64).read_to_end(&mut head)? < max_bytes
    {
        progress(head.len());
        whole(
            input,
            &Document::new(Source::flat(head), &input.format, input.absolute.clone()),
            context,
        )
    } else if stream::is_possible(&input.format) {
        stream::check(input, head, &mut decoder, context, progress)?
    } else {
        return refuse(
            &limit::RULE,
            format!(
                "the file is over {} MB, the most for a template or a grammar",
                max_bytes >> 20
            ),
        );
    };
    for finding in report.findings.iter_mut().filter(|finding| finding.rule == &encoding::RULE) {
        if let Some(code_page) = decoder.code_page() {
            finding.message = format!(
                "these bytes are not UTF-8, so the table is read as {code_page}; \
                 if that is not its code page, save it as UTF-8"
            );
        } else if !decoder.encoding.is_utf8() {
            finding.message = format!(
                "these bytes are not {}, as the rest is; the file may be cut short or joined from two",
                decoder.encoding
            );
        }
    }
    Ok(report)
}

/// All that is found in a text that is in memory whole.
pub(super) fn findings(
    input: &Input,
    document: &Document,
    policy: &Policy,
    context: &Context<'_>,
) -> Vec<Finding> {
    Cancel::never(|cancel| {
        let mut findings = StructuralCache::default().findings(document, policy, cancel)?;
        let semantic =
            context.with_semantic_checks(input, policy, |checks| checks.findings(document))?;
        findings.extend(semantic, document.text());
        Ok(findings.finish())
    })
}

fn whole(input: &Input, document: &Document, context: &Context<'_>) -> Report {
    let findings = findings(input, document, &context.policy(input), context);
    let text = document.text().read(0..usize::MAX);
    let excerpts = findings
        .iter()
        .map(|Finding { span, .. }| (span.range.start, Excerpt::new(&text, span.range.clone())))
        .collect();
    Report { findings, excerpts, ..Report::default() }
}

//! Checks one input: whole if it is small, as a stream if not.

use std::{
    collections::HashMap,
    io::{self, Read},
};

use semi_index::Text;

use super::{Input, context::Context, excerpt::Excerpt, stream};
use crate::{
    analysis::{
        Cancel, Document,
        findings::{Cache, Finding, Findings, Meaning, Rule},
        text::Source,
    },
    files::{Decoder, Legacy},
};

/// From this size on, an input is streamed.
const STREAM_FROM: usize = 4 << 20;
/// The largest input in a format that cannot be streamed.
const MAX_WHOLE: usize = 64 << 20;

/// By offset. A stream may have passed a line by the time that it is found at fault.
pub(super) type Excerpts = HashMap<usize, Excerpt>;

#[derive(Debug, Default)]
pub(super) struct Report {
    pub(super) path: String,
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
    let report = read(input, input.open(Legacy::MarkFirst)?, context, progress)
        .map_err(|error| input.unreadable(&error))?;
    Ok(Report { path: input.name(), ..report })
}

fn read(
    input: &Input,
    mut decoder: Decoder<impl Read>,
    context: &Context<'_>,
    progress: &dyn Fn(usize),
) -> io::Result<Report> {
    let refuse = |rule, message: String| {
        let mut findings = Findings::new(&context.policy(input));
        findings.push(Finding::new(rule, 0..0, message));
        Ok(Report { findings: findings.finish_in(&Source::flat("")), ..Report::default() })
    };
    if decoder.is_binary {
        return refuse(Rule::Encoding, "this is a binary file; expected text".into());
    }
    let most = if stream::is_possible(&input.format) { STREAM_FROM } else { MAX_WHOLE };
    let mut head =
        Vec::with_capacity(input.size.map_or(0, |size| size.min(most as u64) as usize + 1));
    let mut report = if decoder.by_ref().take(most as u64).read_to_end(&mut head)? < most {
        progress(head.len());
        whole(input, head, context)
    } else if stream::is_possible(&input.format) {
        stream::check(input, head, &mut decoder, context, progress)?
    } else {
        return refuse(
            Rule::Limit,
            format!("the file is over {} MB, the most for a template or a grammar", most >> 20),
        );
    };
    let encoding = decoder.encoding;
    for finding in report
        .findings
        .iter_mut()
        .filter(|finding| finding.rule == Rule::Encoding && !encoding.is_utf8())
    {
        finding.message = format!(
            "these bytes are not {encoding}, as the rest is; the file may be cut short or joined from two"
        );
    }
    Ok(report)
}

fn whole(input: &Input, text: Vec<u8>, context: &Context<'_>) -> Report {
    let policy = context.policy(input);
    let document = Document::new(Source::flat(text), &input.format, input.absolute.clone());
    let findings = Cancel::never(|cancel| {
        let mut findings = Cache::default().findings(&document, &policy, cancel)?;
        findings.extend(context.with_chooser(input, |chooser| {
            Meaning::default().findings(&document, chooser, &policy, cancel)
        })?);
        Ok(findings.finish_in(document.text()))
    });
    let text = document.text().read(0..usize::MAX);
    let excerpts = findings
        .iter()
        .map(|Finding { span, .. }| (span.range.start, Excerpt::new(&text, span.range.clone())))
        .collect();
    Report { findings, excerpts, ..Report::default() }
}

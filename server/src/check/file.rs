//! Checks one input: whole if it is small, as a stream if not.

use std::{
    collections::HashMap,
    io::{self, Read},
};

use semi_index::Text;

use super::{Input, excerpt::Excerpt, stream};
use crate::{
    analysis::{
        Cancel, Document,
        findings::{Cache, Finding, Findings, Policy, Rule},
        text::Source,
    },
    cli::Args,
    files::Decoder,
};

/// From this size on, an input is streamed.
const STREAM_FROM: u64 = 4 << 20;

#[derive(Debug, Default)]
pub(super) struct Report {
    pub(super) path: String,
    /// In order, and all with their lines.
    pub(super) findings: Vec<Finding>,
    /// By offset. A stream may have passed a line by the time that it is found at fault.
    pub(super) excerpts: HashMap<usize, Excerpt>,
}

/// `progress` is told how many more bytes have been checked.
pub(super) fn check(
    input: &Input,
    args: &Args,
    progress: &dyn Fn(usize),
) -> Result<Report, String> {
    let mut policy = input.config.policy.clone();
    policy.drop_hints();
    args.ignore.iter().for_each(|&rule| policy.set(rule, None));
    let report =
        read(input, input.open()?, &policy, progress).map_err(|error| input.unreadable(&error))?;
    Ok(Report { path: input.name(), ..report })
}

fn read(
    input: &Input,
    reader: impl Read,
    policy: &Policy,
    progress: &dyn Fn(usize),
) -> io::Result<Report> {
    let mut decoder = Decoder::new(reader)?;
    if decoder.is_binary {
        let mut findings = Findings::new(policy);
        findings.push(Finding::new(Rule::Encoding, 0..0, "this is a binary file; expected text"));
        return Ok(Report { findings: findings.finish_in(&Source::flat("")), ..Report::default() });
    }
    let mut head =
        Vec::with_capacity(input.size.map_or(0, |size| size.min(STREAM_FROM) as usize + 1));
    let is_small = input.size.is_none_or(|size| size < STREAM_FROM)
        && (decoder.by_ref().take(STREAM_FROM).read_to_end(&mut head)? as u64) < STREAM_FROM;
    let mut report = if is_small {
        progress(head.len());
        whole(input, head, policy)
    } else {
        stream::check(input, io::Cursor::new(head).chain(&mut decoder), policy, progress)?
    };
    for finding in report.findings.iter_mut().filter(|finding| finding.rule == Rule::Encoding) {
        if !decoder.encoding.is_utf8() {
            finding.message = format!(
                "these bytes are not {}, as the rest is; the file may be cut short or joined from two",
                decoder.encoding
            );
        }
    }
    Ok(report)
}

fn whole(input: &Input, text: Vec<u8>, policy: &Policy) -> Report {
    let document =
        Document::new(Source::flat(text), &input.format, Some(input.absolute.as_path().into()));
    let findings = Cancel::never(|cancel| {
        Ok(Cache::default().findings(&document, policy, cancel)?.finish_in(document.text()))
    });
    let text = document.text().read(0..usize::MAX);
    let spans = findings.iter().map(|finding| &finding.span);
    let excerpts =
        spans.map(|span| (span.range.start, Excerpt::new(&text, span.range.clone()))).collect();
    Report { findings, excerpts, ..Report::default() }
}

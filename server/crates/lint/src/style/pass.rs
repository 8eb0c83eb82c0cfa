//! Runs the style checks over the parts of a document or the batches of a stream.

use std::sync::Arc;

use base::{
    Finding,
    rule::{
        Check, MAX_MERGED_FINDINGS, Report,
        style::{Comment, CommentSite, Input, Line, Role, Site, StyleCheck},
    },
    text::{LineColumn, Source},
};
use semi_index::{Batch, Part, Text, Token, TokenKind};

use super::{
    rules,
    switches::Switch,
    window::{Listener, Window, moved_over},
};
use crate::{Policy, findings::Reporter};

/// A state that holds more text than this, as within a very long line, is not kept for reuse.
const MAX_KEPT_TEXT: usize = 64 << 10;

pub(crate) struct Pass {
    readers: Readers,
    initial: Arc<State>,
    state: Arc<State>,
    /// The offset and the line at which the window starts.
    base: usize,
    line: usize,
}

/// The positions of the checks that read each sort of input.
#[derive(Default)]
struct Readers {
    lines: Vec<usize>,
    comments: Vec<usize>,
    lexemes: [Vec<usize>; Role::COUNT],
}

#[derive(Clone, PartialEq)]
struct State {
    window: Window,
    checks: Vec<Box<dyn StyleCheck>>,
}

/// What the checks made of one part, or of a group of parts.
pub(crate) struct PartOutput {
    before: Arc<State>,
    /// Where the part started, counted from the window's start.
    start: usize,
    after: Arc<State>,
    output: Output,
}

/// Its offsets and lines count from where the window started.
#[derive(Default)]
struct Output {
    switches: Vec<Switch>,
    findings: Vec<Finding>,
    /// How many bytes and lines the window then moved on.
    slide: (usize, usize),
}

struct Reading<'a> {
    readers: &'a Readers,
    checks: &'a mut [Box<dyn StyleCheck>],
    output: Output,
}

impl Pass {
    /// `None` if no style rule is on.
    pub(crate) fn new(policy: &Policy) -> Option<Pass> {
        if !policy.has_style() {
            return None;
        }
        let (mut readers, mut checks) = (Readers::default(), Vec::new());
        for &rule in rules::ALL.iter().filter(|rule| policy.is_on(rule)) {
            for check in rule.checks {
                let Check::Style(start) = check else { continue };
                let check = start(&policy.options(rule));
                check.reads().iter().for_each(|&input| readers.add(input, checks.len()));
                checks.push(check);
            }
        }
        let initial = Arc::new(State { window: Window::new(), checks });
        Some(Pass { readers, state: Arc::clone(&initial), initial, base: 0, line: 0 })
    }

    /// Reports on the next part. Returns true if it had to be read, since `kept` did not hold.
    pub(crate) fn part(
        &mut self,
        part: &Part<'_>,
        text: &Source,
        kept: &mut Option<PartOutput>,
        reporter: &mut Reporter<'_>,
    ) -> bool {
        if self.reuse(part.range().start, kept, reporter) {
            return false;
        }
        let start = part.range().start.wrapping_sub(self.base);
        let is_small = |state: &State| state.window.text.len() <= MAX_KEPT_TEXT;
        let before = is_small(&self.state).then(|| Arc::clone(&self.state));
        let mut tokens = Vec::with_capacity(part.range().len() / 8);
        tokens.extend(part.tokens().without_white_space());
        let known = self.base + self.state.window.text.len();
        let end = tokens.last().map_or(0, |last| last.range().end).max(part.range().end);
        let output = self.read(&text.read(known..end.max(known)), tokens.into_iter(), false);
        self.apply(&output, reporter);
        *kept = before.filter(|_| is_small(&self.state)).map(|before| {
            let window = &mut Arc::make_mut(&mut self.state).window;
            window.text.shrink_to_fit();
            window.lexemes.shrink_to_fit();
            PartOutput { before, start, after: Arc::clone(&self.state), output }
        });
        true
    }

    /// Reports on the part or group at `offset` from `kept`. Returns false if that does not hold.
    pub(crate) fn reuse(
        &mut self,
        offset: usize,
        kept: &mut Option<PartOutput>,
        reporter: &mut Reporter<'_>,
    ) -> bool {
        let holds = |kept: &&mut PartOutput| {
            kept.start == offset.wrapping_sub(self.base)
                && (Arc::ptr_eq(&kept.before, &self.state) || kept.before == self.state)
        };
        let Some(kept) = kept.as_mut().filter(holds) else { return false };
        kept.before = std::mem::replace(&mut self.state, Arc::clone(&kept.after));
        self.apply(&kept.output, reporter);
        true
    }

    pub(crate) fn batch(&mut self, batch: &Batch<'_>, reporter: &mut Reporter<'_>) {
        let tokens = batch
            .tokens()
            .filter(|token| !matches!(token.kind(), TokenKind::Blank | TokenKind::LineBreak));
        let (start, text) = batch.token_text();
        let known = (self.base + self.state.window.text.len()).saturating_sub(start);
        let output = self.read(text.get(known..).unwrap_or_default(), tokens, false);
        self.apply(&output, reporter);
    }

    /// Ends a run, after which the pass is ready for a later version of the text.
    pub(crate) fn finish(&mut self, reporter: &mut Reporter<'_>) {
        let output = self.read(b"", std::iter::empty(), true);
        self.apply(&output, reporter);
        (self.state, self.base, self.line) = (Arc::clone(&self.initial), 0, 0);
    }

    fn read(&mut self, text: &[u8], tokens: impl Iterator<Item = Token>, is_last: bool) -> Output {
        let State { window, checks } = Arc::make_mut(&mut self.state);
        let mut reading = Reading { readers: &self.readers, checks, output: Output::default() };
        window.text.extend_from_slice(text);
        window.lexemes.reserve(text.len() / 8);
        tokens.for_each(|token| window.token(&token, self.base, &mut reading));
        if is_last {
            window.end(&mut reading);
        }
        let settled = window.settled();
        reading.comments(window, settled);
        reading.lexemes(window, settled);
        let mut output = reading.output;
        locate(&mut output.findings, window);
        output.slide = window.slide(settled);
        output
    }

    fn apply(&mut self, output: &Output, reporter: &mut Reporter<'_>) {
        output.switches.iter().for_each(|switch| reporter.switch(switch, self.line));
        for finding in &output.findings {
            if reporter.wants(finding.rule, self.base + finding.span.range.start) {
                reporter.push(moved(finding, self.base, self.line));
            }
        }
        self.base += output.slide.0;
        self.line += output.slide.1;
    }
}

impl PartOutput {
    /// One output for parts that follow each other.
    pub(crate) fn merge<'a>(
        parts: impl Iterator<Item = Option<&'a PartOutput>>,
    ) -> Option<PartOutput> {
        let parts: Vec<_> = parts.collect::<Option<_>>()?;
        if parts.iter().map(|part| part.output.findings.len()).sum::<usize>() > MAX_MERGED_FINDINGS
        {
            return None;
        }
        let mut all = Output::default();
        for PartOutput { output, .. } in &parts {
            let (bytes, lines) = all.slide;
            all.switches.extend(output.switches.iter().map(|switch| switch.moved_down(lines)));
            all.findings.extend(output.findings.iter().map(|finding| moved(finding, bytes, lines)));
            all.slide = (bytes + output.slide.0, lines + output.slide.1);
        }
        let (first, last) = (parts.first()?, parts.last()?);
        let (before, after) = (Arc::clone(&first.before), Arc::clone(&last.after));
        Some(PartOutput { before, start: first.start, after, output: all })
    }
}

fn moved(finding: &Finding, bytes: usize, lines: usize) -> Finding {
    let mut moved = finding.clone().moved(|offset| bytes + offset);
    let down = |place: LineColumn| LineColumn { line: lines + place.line, ..place };
    moved.span.lines = finding.span.lines.as_ref().map(|own| down(own.start)..down(own.end));
    moved
}

/// Fills in the lines, since a stream may have passed the text by the time that it is reported.
fn locate(findings: &mut [Finding], window: &Window) {
    /// Up to this distance, counting on from the last finding is faster than a search.
    const NEAR: usize = 256;
    findings.sort_by_key(|finding| finding.span.range.start);
    let (mut offset, mut place) = (0, LineColumn::default());
    for Finding { span, .. } in findings {
        place = match &window.text[offset..span.range.start] {
            between if between.len() <= NEAR => moved_over(place, between),
            _ => window.locate(span.range.start),
        };
        offset = span.range.start;
        span.lines = Some(place..moved_over(place, &window.text[span.range.clone()]));
    }
}

impl Readers {
    fn add(&mut self, input: Input, check: usize) {
        match input {
            Input::Lines => self.lines.push(check),
            Input::Comments => self.comments.push(check),
            Input::AllLexemes => self.lexemes.iter_mut().for_each(|list| list.push(check)),
            Input::Lexemes(role) => self.lexemes[role as usize].push(check),
        }
    }
}

impl Reading<'_> {
    fn lexemes(&mut self, Window { text, lexemes, .. }: &Window, settled: usize) {
        let at = |position: usize| &lexemes[position.min(lexemes.len() - 1)];
        for position in 1..settled {
            let (previous, own) = (&lexemes[position - 1], &lexemes[position]);
            let (next, after_next) = (at(position + 1), at(position + 2));
            let site = Site { text, previous, own, next, after_next };
            for &check in &self.readers.lexemes[own.role as usize] {
                self.checks[check].lexeme(&site, &mut self.output.findings);
            }
        }
    }

    fn comments(&mut self, Window { text, lexemes, comments, .. }: &Window, settled: usize) {
        let ready = &comments[..comments.partition_point(|&(next, _)| next < settled)];
        for run in ready.chunk_by(|a, b| a.0 == b.0) {
            let mut above = None;
            for (next, own) in run {
                let (previous, next) = (&lexemes[next - 1], &lexemes[*next]);
                let site = CommentSite { text, own, above: above.replace(own), previous, next };
                for &check in &self.readers.comments {
                    self.checks[check].comment(&site, &mut self.output.findings);
                }
            }
        }
    }
}

impl Listener for Reading<'_> {
    #[inline]
    fn line(&mut self, line: &Line<'_>) {
        for &check in &self.readers.lines {
            self.checks[check].line(line, &mut self.output.findings);
        }
    }

    fn comment(&mut self, text: &[u8], comment: &Comment, line: usize) {
        self.output.switches.extend(Switch::parse(text, comment, line));
    }
}

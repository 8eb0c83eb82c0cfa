//! Templates: the YAML or JSON oracle reads a copy of the text in which each action is masked.
//!
//! ```text
//! text     name: {{ .App }}-web     {{ if .Debug }}
//! masked   name: xxxxxxxxxx-web
//! ```
//!
//! The masker and the oracle both look ahead, one on top of the other, so each gets half of the
//! lookahead.

mod dialect;
mod lex;
mod mask;

use std::mem::take;

pub use dialect::{ActionRole, TemplateDialect};
pub(crate) use lex::{actions, leading_action};
use mask::Masker;

use super::{Frame, Outcome, Run, Scratch, Sink, Window, json, yaml};
use crate::{Options, bytes::line_end};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub(super) host: Host,
    masker: Masker,
}

/// The state of the oracle that reads the masked text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Host {
    Yaml(yaml::State),
    Json(json::State),
}

impl State {
    pub(super) fn new(dialect: TemplateDialect, is_json: bool) -> State {
        let host = match is_json {
            true => Host::Json(json::State::default()),
            false => Host::Yaml(yaml::State::default()),
        };
        State { host, masker: Masker::new(dialect, is_json) }
    }

    pub(super) fn run(
        &mut self,
        window: Window<'_>,
        options: Options,
        stack: &mut Vec<Frame>,
        sink: &mut impl Sink,
        scratch: &mut Scratch,
    ) -> Outcome {
        let Window { text, stop, last } = window;
        let half = options.lookahead / 2;
        let whole_lines = || memchr::memrchr2(b'\n', b'\r', text).map_or(0, |at| at + 1);
        let settled =
            if last { text.len() } else { text.len().saturating_sub(half).max(whole_lines()) };
        let (mut masked, likely_end) = (text[..settled].to_vec(), stop.min(settled));
        let mut masker = self.masker;
        masker.run(text, &mut masked, 0..likely_end, half);
        let at_likely_end = masker;
        masker.run(text, &mut masked, likely_end..settled, half);

        let (window, options) =
            (Window { text: &masked, stop, last }, Options { lookahead: half, ..options });
        let mut outcome = match &mut self.host {
            Host::Yaml(state) => Run::new(window, options, take(state), stack, sink).yaml(state),
            Host::Json(state) => {
                Run::new(window, options, take(state), stack, sink).json(state, scratch)
            }
        };
        let known = if outcome.consumed >= likely_end {
            self.masker = at_likely_end;
            likely_end
        } else {
            0
        };
        self.masker.run(text, &mut masked, known..outcome.consumed, half);
        if outcome.peeked > 0 {
            let from = outcome.peeked.min(text.len());
            outcome.peeked = line_end(&text[..text.len().min(from + half)], from) + 1;
        }
        outcome
    }
}

//! Helm templates: the YAML oracle reads a copy of the text in which each action is masked.
//!
//! Both look ahead, one on top of the other, so each gets half of the lookahead.

mod lex;
mod mask;
mod role;

pub(crate) use lex::actions;
use mask::Masker;
pub use role::ActionRole;

use super::{Frame, Outcome, Run, Sink, Window, yaml};
use crate::{Options, bytes::line_end};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    pub(super) yaml: yaml::State,
    masker: Masker,
}

impl State {
    pub(super) fn run(
        &mut self,
        window: Window<'_>,
        options: Options,
        stack: &mut Vec<Frame>,
        sink: &mut impl Sink,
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
        let mut outcome = Run::new(window, options, std::mem::take(&mut self.yaml), stack, sink)
            .yaml(&mut self.yaml);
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

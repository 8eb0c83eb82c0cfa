//! Flow sequences and mappings.

use super::{Machine, Step, lex, lookahead, state::Suppress};
use crate::{
    TokenKind,
    fault::Fault,
    oracle::{Mark, Shape, Sink, Slot},
};

impl<S: Sink> Machine<'_, S> {
    pub(super) fn open_flow(&mut self) {
        let shape = if self.byte() == b'[' { Shape::FlowSequence } else { Shape::FlowMapping };
        self.open(shape, Slot::Entry, self.top().indent);
        self.consume_token(TokenKind::OpeningBracket, 1);
    }

    pub(super) fn flow_token(&mut self) -> Step {
        let top = self.top();
        let at_entry = top.slot == Slot::Entry && self.state.properties.is_none();
        let after_json_key = top.slot == Slot::Colon && self.state.after_json_node;
        match self.byte() {
            b',' if at_entry => self.drop_char(Fault::ExtraComma),
            b',' => {
                self.end_flow_entry();
                self.consume_token(TokenKind::Comma, 1);
                if self.state.suppress == Suppress::UntilComma {
                    self.state.suppress = Suppress::Nothing;
                }
            }
            b']' | b'}' => self.flow_closer(),
            b':' if after_json_key || lex::is_indicator(self.text, self.pos, true) => {
                self.flow_colon()
            }
            _ if matches!(top.slot, Slot::Colon | Slot::Done) => {
                self.report(Fault::MissingComma { closer: top.shape.closer() }, self.char_range());
                self.end_flow_entry();
            }
            b'?' if at_entry && lex::is_indicator(self.text, self.pos, false) => {
                self.begin_flow_key();
                self.consume_token(TokenKind::QuestionMark, 1);
            }
            _ if at_entry && top.shape == Shape::FlowSequence && self.starts_pair() => {
                self.check_key_length(true);
                self.begin_flow_key();
            }
            _ => self.node_token()?,
        }
        Ok(())
    }

    fn starts_pair(&self) -> bool {
        // No key is longer than this, and each level of nesting scans the text once more.
        let line = self.line();
        let key = &line[..line.len().min(4 * super::block::MAX_KEY_CHARS + 2)];
        lookahead::implicit_key(key, true).is_some_and(|colon| colon + 1 < key.len())
    }

    fn begin_flow_key(&mut self) {
        match self.top().shape {
            Shape::FlowSequence => self.open(Shape::FlowPair, Slot::Key, self.top().indent),
            _ => self.set_slot(Slot::Key),
        }
    }

    fn flow_colon(&mut self) {
        let top = self.top();
        let lacks_pair = top.shape == Shape::FlowSequence && self.state.properties.is_some();
        if lacks_pair || matches!(top.slot, Slot::Value | Slot::Done) {
            return self.drop_char(Fault::MissingComma { closer: top.shape.closer() });
        }
        if top.slot == Slot::Entry {
            self.begin_flow_key();
        }
        if self.top().slot == Slot::Key {
            self.empty(self.here());
        }
        self.consume_token(TokenKind::Colon, 1);
        self.set_slot(Slot::Value);
    }

    fn end_flow_entry(&mut self) {
        match self.top().shape {
            Shape::FlowPair => self.close(),
            _ => self.complete_entry(),
        }
        self.set_slot(Slot::Entry);
    }

    fn flow_closer(&mut self) {
        self.end_flow_entry();
        let closer = self.top().shape.closer();
        if char::from(self.byte()) != closer {
            // It may be the closer of the collection around this one.
            if let [.., below, _] = self.stack[..]
                && below.shape.is_flow()
                && below.shape.closer() != closer
            {
                self.report_earlier(Mark::ProblemAtCollection(Fault::UnclosedBracket { closer }));
                return self.close();
            }
            self.report(Fault::WrongBracket { closer }, self.char_range());
        }
        self.consume_token(TokenKind::ClosingBracket, 1);
        self.close();
        self.state.after_json_node = true;
        self.suppress_past_flow();
    }

    /// Closes every open flow collection, and blames the innermost.
    pub(super) fn end_unclosed_flow(&mut self) {
        self.end_flow_entry();
        let closer = self.top().shape.closer();
        self.report_earlier(Mark::ProblemAtCollection(Fault::UnclosedBracket { closer }));
        while self.in_flow() {
            self.close();
        }
        self.suppress_past_flow();
    }

    /// Outside flow collections no comma will come to end the suppression.
    fn suppress_past_flow(&mut self) {
        if self.state.suppress == Suppress::UntilComma && !self.in_flow() {
            self.state.suppress = Suppress::UntilEntryLine;
        }
    }
}

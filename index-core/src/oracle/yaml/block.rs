//! Block mappings and sequences: indentation becomes brackets.

use super::{
    Machine, Step, lex,
    lookahead::{self, Verdict},
    state::{Mode, Open, Suppress},
};
use crate::{
    TokenKind,
    bytes::{is_blank, is_continuation, skip_back},
    fault::Fault,
    oracle::{At, Frame, NeedMoreText, Shape, Sink, Slot},
};

pub(super) const MAX_KEY_CHARS: usize = 1024;

/// How many entries may follow a badly indented one before their indentation is the new rule.
const GRACE: u8 = 64;

/// What a token would start in a block collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entry {
    Item,
    ExplicitKey,
    Value,
    Key,
    /// A key, if the quote or bracket before it is a stray one.
    KeyAfterOpener,
    /// No entry: a scalar, a flow collection, or a key that lacks its colon.
    Other,
}

impl Entry {
    fn fits(self, frame: Frame) -> bool {
        match self {
            Entry::Item => frame.shape.is_block_sequence(),
            Entry::Other => false,
            _ => frame.shape == Shape::BlockMapping,
        }
    }
}

impl<S: Sink> Machine<'_, S> {
    /// Finds the collection that this line's first token belongs to.
    pub(super) fn block_line(&mut self) {
        self.enter_document();
        self.state.mode = Mode::Tokens;
        let is_item = self.byte() == b'-' && lex::is_indicator(self.text, self.pos, false);
        let mut column = self.state.line.indent;
        let is_nested = self.nests(column, is_item);
        if let Some(tab) = self.state.line.tab.filter(|_| !is_nested) {
            self.report_tab(tab);
            column = self.state.line.column;
        }
        if self.nests(column, is_item) {
            self.state.line.compact = true;
            return;
        }
        if self.wants_node() {
            self.empty(self.state.last_end);
        }
        self.dedent(column, is_item);
        let entry = self.entry();
        if self.top().shape == Shape::Document {
            self.second_root(entry);
        } else if self.top().indent == column {
            self.aligned_entry(entry, column);
        } else {
            self.misaligned_entry(entry, column);
        }
    }

    /// Whether a line at `column` holds the node that the innermost collection waits for.
    #[inline(always)]
    pub(super) fn nests(&self, column: i32, is_item: bool) -> bool {
        let top = self.top();
        let indentless = is_item && top.shape == Shape::BlockMapping;
        self.wants_node() && column + i32::from(indentless) > top.indent
    }

    /// Closes the collections that a line at `column` is outside of.
    #[inline(always)]
    pub(super) fn dedent(&mut self, column: i32, is_item: bool) {
        while let [.., below, top] = &mut self.stack[..] {
            if top.grace > 0 && top.indent + i32::from(top.shift) == column {
                *top = Frame::new(top.shape, top.slot, column);
            }
            let ends_indentless = top.shape == Shape::IndentlessSequence && !is_item;
            if top.indent + i32::from(ends_indentless) <= column || below.indent < column {
                break;
            }
            self.close();
        }
    }

    fn entry(&self) -> Entry {
        let line = self.line();
        let is_key = |colon: usize| !self.exhausts_lookahead(colon + 1);
        match line[0] {
            b'-' if lex::is_indicator(line, 0, false) => Entry::Item,
            b'?' if lex::is_indicator(line, 0, false) => Entry::ExplicitKey,
            b':' if lex::is_indicator(line, 0, false) => Entry::Value,
            _ if lookahead::implicit_key(line, false).is_some_and(is_key) => Entry::Key,
            b'"' | b'\'' | b'[' | b'{'
                if lookahead::closed_on_line(line).is_none() && self.holds_colon(false) =>
            {
                Entry::KeyAfterOpener
            }
            _ => Entry::Other,
        }
    }

    fn aligned_entry(&mut self, entry: Entry, column: i32) {
        let top = self.top();
        if entry.fits(top) {
            self.state.suppress = Suppress::Nothing;
            if let Some(top) = self.stack.last_mut().filter(|top| top.grace > 0) {
                top.grace -= 1;
                top.shift = if top.grace == 0 { 0 } else { top.shift };
            }
            return self.begin_entry(entry);
        }
        self.recovered = true;
        match (entry, &self.stack[..]) {
            // The mapping was an item that lacked its dash.
            (Entry::Item, [.., below, _]) if below.indent == column && entry.fits(*below) => {
                self.close();
                self.begin_entry(entry);
            }
            (Entry::Item, _) => self.drop_block(Fault::ExpectedKey, column),
            (Entry::Other, _) if top.shape == Shape::BlockMapping => self.begin_entry(entry),
            (Entry::Other, _) => self.drop_block(Fault::ExpectedItem, column),
            _ => {
                self.report(Fault::ExpectedItem, self.word());
                self.set_slot(Slot::Value);
                self.open(Shape::BlockMapping, Slot::Done, column);
                self.begin_entry(entry);
            }
        }
    }

    /// Gives a line that matches no collection to the nearest one of its kind, and moves that
    /// collection's indentation to it: the next lines are likely to be indented the same way.
    fn misaligned_entry(&mut self, entry: Entry, column: i32) {
        if let [.., below, top] = self.stack[..]
            && top.indent > column
            && entry.fits(below)
            && (!entry.fits(top) || column - below.indent < top.indent - column)
        {
            self.close();
        }
        let top = self.top();
        let narrow = |column: i32| u16::try_from(column).unwrap_or(u16::MAX);
        let fault = Fault::BadIndentation { found: narrow(column), expected: narrow(top.indent) };
        if !entry.fits(top) {
            let fault = if top.indent == column { Fault::ExpectedItem } else { fault };
            return self.drop_block(fault, column);
        }
        self.report(fault, self.word());
        let former = top.indent + i32::from(top.shift);
        let (shift, grace) = i8::try_from(former - column).map_or((0, 0), |shift| (shift, GRACE));
        if let Some(top) = self.stack.last_mut() {
            *top = Frame { indent: column, shift, grace, ..*top };
        }
        self.begin_entry(entry);
    }

    /// Text after a document's value. A collection there still gets its nodes.
    fn second_root(&mut self, entry: Entry) {
        if entry == Entry::Other {
            return self.drop_line(self.misplaced_directive().unwrap_or(Fault::AfterRoot));
        }
        self.report(Fault::AfterRoot, self.word());
        self.set_slot(Slot::Value);
        self.state.line.compact = true;
    }

    /// Passes over this line and those indented more than `column`.
    fn drop_block(&mut self, fault: Fault, column: i32) {
        self.drop_line(fault);
        self.state.open = Open::Recovery { indent: column };
    }

    /// Tabs are reported on every line, since each needs its own fix.
    pub(super) fn report_tab(&mut self, tab: At) {
        self.problem(Fault::TabIndentation, tab..tab + 1);
        self.state.suppress = Suppress::UntilEntryLine;
        self.state.line.tab = None;
    }

    /// Starts an entry of the innermost collection, which is of its kind.
    fn begin_entry(&mut self, entry: Entry) {
        let follows_explicit_key = self.top().slot == Slot::ExplicitColon;
        if !(entry == Entry::Value && follows_explicit_key) {
            self.complete_entry();
        }
        self.state.line.compact = false;
        match entry {
            Entry::Item => self.indicator(TokenKind::Dash, Slot::Value),
            Entry::ExplicitKey => self.indicator(TokenKind::QuestionMark, Slot::ExplicitKey),
            Entry::Value if follows_explicit_key => self.indicator(TokenKind::Colon, Slot::Value),
            Entry::Value | Entry::KeyAfterOpener => self.set_slot(Slot::Key),
            Entry::Key => {
                self.check_key_length(false);
                self.set_slot(Slot::Key);
            }
            Entry::Other => {
                self.set_slot(Slot::Key);
                if self.stray_in_key().is_none() && lex::colon_in_alias(self.line(), 0).is_none() {
                    self.report_missing_colon();
                }
            }
        }
    }

    fn indicator(&mut self, kind: TokenKind, slot: Slot) {
        self.consume_token(kind, 1);
        self.set_slot(slot);
        let line = &mut self.state.line;
        (line.compact, line.column) = (true, line.column.saturating_add(1));
    }

    fn report_missing_colon(&mut self) {
        let line = self.line();
        let end = skip_back(line, 0, lex::plain_stop(line, 0, line.len(), false), is_blank);
        let whole = self.here()..self.here() + end as At;
        let range = if end == 0 || end == line.len() && self.exhausts_lookahead(end) {
            self.char_range()
        } else {
            whole
        };
        self.report(Fault::MissingColon, range);
    }

    pub(super) fn check_key_length(&mut self, flow: bool) {
        let line = self.line();
        let key = &line[..lookahead::implicit_key(line, flow).unwrap_or(0)];
        let chars = || key.iter().filter(|&&byte| !is_continuation(byte)).count();
        if key.len() > MAX_KEY_CHARS && chars() > MAX_KEY_CHARS {
            self.report(Fault::KeyTooLong, self.here()..self.here() + key.len() as At);
        }
    }

    pub(super) fn block_token(&mut self) -> Step {
        let is_colon = self.byte() == b':' && lex::is_indicator(self.text, self.pos, false);
        match self.top().slot {
            Slot::Key if is_colon => self.empty(self.here()),
            Slot::Colon if is_colon => {
                self.consume_token(TokenKind::Colon, 1);
                self.set_slot(Slot::Value);
            }
            _ if self.stack.is_empty() => self.drop_line(Fault::AfterDocumentEnd),
            _ if !self.wants_node() && is_colon => self.drop_line(Fault::ColonInValue),
            _ if !self.wants_node() => self.drop_line(Fault::AfterValue),
            _ if self.state.line.compact => match self.first_entry()? {
                Some(entry) => self.open_block(entry),
                None => self.node_token()?,
            },
            _ => self.node_token()?,
        }
        Ok(())
    }

    /// The entry that starts a new collection here, if any does.
    fn first_entry(&mut self) -> Result<Option<Entry>, NeedMoreText> {
        let entry = self.entry();
        let column = self.state.line.column;
        let starts = match entry {
            Entry::KeyAfterOpener => self.judge_opener()? == Verdict::Unclosed,
            // A word above a key can only be a key that is still being typed.
            Entry::Other => {
                (!b"\"'[{|>&!*".contains(&self.byte())
                    || lex::colon_in_alias(self.line(), 0).is_some())
                    && self.peek(|text, _| lookahead::key_follows(text, column))?
            }
            _ => true,
        };
        Ok(starts.then_some(entry))
    }

    fn open_block(&mut self, entry: Entry) {
        if let Some(tab) = self.state.line.tab {
            self.report_tab(tab);
        }
        self.open_block_at(self.state.line.column, entry == Entry::Item);
        self.begin_entry(entry);
    }

    #[inline(always)]
    pub(super) fn open_block_at(&mut self, column: i32, is_sequence: bool) {
        let shape = match is_sequence {
            true if column == self.top().indent => Shape::IndentlessSequence,
            true => Shape::BlockSequence,
            false => Shape::BlockMapping,
        };
        self.open(shape, Slot::Done, column);
    }

    /// The line has no more tokens. A key that got no colon still gets a value.
    pub(super) fn end_tokens(&mut self) {
        self.state.line.compact = false;
        if self.top().shape != Shape::BlockMapping {
            return;
        }
        if self.top().slot == Slot::Key {
            self.empty(self.state.last_end);
        }
        if self.top().slot == Slot::Colon {
            let end = self.state.last_end;
            self.report(Fault::MissingColon, end..end);
            self.set_slot(Slot::Value);
        }
    }
}

//! The first token of a node, in block or flow context: properties, aliases and openers.

use super::{
    Machine, Step, lex,
    lookahead::{self, FlowScan, QuoteScan, Verdict},
    state::{Mode, Open, Properties},
};
use crate::{
    TokenKind,
    bytes::{byte_at, is_space},
    fault::Fault,
    oracle::{At, Leaf, Mark, NeedMoreText, Shape, Sink, Slot},
};

impl<S: Sink> Machine<'_, S> {
    pub(super) fn node_token(&mut self) -> Step {
        if let Some(fault) = self.stray()? {
            match fault {
                Fault::MisplacedDirective => self.drop_line(fault),
                _ => self.drop_char(fault),
            }
            self.state.line.compact = false;
            return Ok(());
        }
        self.state.line.compact = false;
        let leaf = if self.in_flow() { Leaf::InFlow } else { Leaf::InBlock };
        match self.byte() {
            b'&' | b'!' | b'*' => self.named_token(leaf),
            b'[' | b'{' => self.open_flow(),
            b'|' | b'>' => self.block_scalar_header(),
            quote @ (b'"' | b'\'') => {
                self.leaf(leaf, self.here());
                self.consume(1);
                self.state.open = Open::Quoted { quote, multiline: false };
                self.state.mode = Mode::Scalar;
            }
            first => {
                if first == b'-' && self.is_lone_dash() {
                    self.problem(Fault::LoneDash, self.char_range());
                }
                self.leaf(leaf, self.here());
                self.consume(0);
                self.state.open = Open::Plain { needs_end_mark: false };
                self.state.mode = Mode::Scalar;
            }
        }
        Ok(())
    }

    /// Why the current character cannot start a node, if it cannot.
    ///
    /// That includes a quote or bracket that is never closed. Skipping it, rather than
    /// reading on inside it, keeps the structure of all that follows.
    fn stray(&mut self) -> Result<Option<Fault>, NeedMoreText> {
        let top = self.top();
        if top.shape == Shape::BlockMapping && top.slot == Slot::Key {
            return Ok(self.stray_in_key());
        }
        let judged = match self.byte() {
            b'"' | b'\'' => true,
            b'[' | b'{' => !top.shape.is_flow(),
            _ => false,
        };
        if judged && self.judge_opener()? == Verdict::Unclosed {
            return Ok(Some(self.unclosed()));
        }
        Ok(self.bad_start())
    }

    /// Like [`Self::stray`], in an implicit key, which must end on its line.
    pub(super) fn stray_in_key(&self) -> Option<Fault> {
        match self.byte() {
            b'"' | b'\'' | b'[' | b'{' => {
                lookahead::closed_on_line(self.line()).is_none().then(|| self.unclosed())
            }
            found @ (b'|' | b'>') => Some(Fault::ReservedStart { found: found.into() }),
            _ => self.misplaced_directive().or_else(|| self.bad_start()),
        }
    }

    fn bad_start(&self) -> Option<Fault> {
        let flow = self.in_flow();
        let found = char::from(self.byte());
        match found {
            '-' if self.is_lone_dash() => None,
            '-' | '?' | ':' if lex::is_indicator(self.text, self.pos, flow) => {
                Some(Fault::MisplacedIndicator { indicator: found })
            }
            '&' | '*' if lex::name_end(self.line(), 0) == 1 => {
                Some(Fault::MissingName { indicator: found })
            }
            '|' | '>' if flow => Some(Fault::ReservedStart { found }),
            '@' | '`' | '%' | ',' | ']' | '}' => Some(Fault::ReservedStart { found }),
            _ => None,
        }
    }

    /// As in `[apply, -f, -]`.
    fn is_lone_dash(&self) -> bool {
        self.in_flow() && b",]}".contains(&byte_at(self.text, self.pos + 1))
    }

    fn unclosed(&self) -> Fault {
        match self.byte() {
            b'[' => Fault::UnclosedBracket { closer: ']' },
            b'{' => Fault::UnclosedBracket { closer: '}' },
            quote => Fault::UnclosedQuote { quote: quote.into() },
        }
    }

    /// Whether the quote or bracket here is closed.
    pub(super) fn judge_opener(&mut self) -> Result<Verdict, NeedMoreText> {
        if lookahead::closed_on_line(self.line()).is_some() {
            return Ok(Verdict::Closed);
        }
        let (flow, parent) = (self.in_flow(), self.top().indent);
        self.peek(|text, at_input_end| {
            let (verdict, at) = match text[0] {
                b'[' | b'{' => {
                    FlowScan { at_input_end, parent, ..FlowScan::default() }.verdict(text, 1)
                }
                quote => QuoteScan { quote, flow, multiline: false, at_input_end }.verdict(text, 1),
            };
            (verdict, lookahead::read_to(text, at))
        })
    }

    /// An anchor, a tag or an alias.
    fn named_token(&mut self, leaf: Leaf) {
        let line = self.line();
        let token = &line[..lex::name_end(line, 0)];
        if self.exhausts_lookahead(token.len()) {
            return self.drop_line(self.token_too_long());
        }
        let range = self.here()..self.here() + token.len() as At;
        if token[0] == b'*' {
            return self.alias(leaf, token.len());
        }

        let is_anchor = token[0] == b'&';
        let none = Properties { start: range.start, anchor: false, tag: false };
        let properties = self.state.properties.get_or_insert(none);
        let seen = if is_anchor { &mut properties.anchor } else { &mut properties.tag };
        let next = byte_at(line, token.len());
        let is_separated = is_space(next) || (leaf == Leaf::InFlow && b",]}".contains(&next));
        let fault = match lex::split_tag(token) {
            _ if std::mem::replace(seen, true) => Some(Fault::RepeatedProperty),
            _ if !is_separated => Some(Fault::PropertyNeedsSpace),
            _ if is_anchor => None,
            Some((handle, _)) => (!self.knows_handle(handle)).then_some(Fault::UndeclaredHandle),
            None => Some(Fault::InvalidTag),
        };
        if let Some(fault) = fault {
            self.report(fault, range.clone());
        }
        let kind = if is_anchor { TokenKind::Anchor } else { TokenKind::Tag };
        self.sink.node_prefix(kind, self.top().next_is_key(), range.clone());
        self.sink.mark(if is_anchor { Mark::Anchor } else { Mark::Tag }, range);
        self.consume(token.len());
    }

    fn alias(&mut self, leaf: Leaf, length: usize) {
        let top = self.top();
        let is_key = |has_value| match top.shape {
            Shape::BlockMapping => top.slot == Slot::Key,
            Shape::FlowSequence => false,
            _ => has_value && matches!(top.slot, Slot::Key | Slot::Entry),
        };
        let colon = lex::colon_in_alias(self.line(), 0).filter(|&(_, has_value)| is_key(has_value));
        let length = colon.map_or(length, |(colon, _)| colon);
        let range = self.here()..self.here() + length as At;
        if self.state.properties.is_some() {
            self.report(Fault::AliasWithProperties, range.clone());
        }
        self.sink.mark(Mark::Alias, range.clone());
        self.leaf(leaf, range.start);
        self.sink.end_leaf(range.end);
        self.consume(length);
        if colon.is_some() {
            self.note(Mark::End, range.end);
            self.problem(Fault::AliasNeedsSpace, self.char_range());
        }
    }
}

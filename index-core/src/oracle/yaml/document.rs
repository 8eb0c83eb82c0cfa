//! Document markers and directives.

use super::{
    Machine, lex,
    state::{Mode, Open, Suppress},
};
use crate::{
    TokenKind,
    bytes::{hash, is_blank, line_end, skip_back},
    fault::Fault,
    oracle::{At, Mark, Shape, Sink, Slot},
};

/// Bounds the size of a checkpoint.
const MAX_TAG_DIRECTIVES: u16 = 256;

impl<S: Sink> Machine<'_, S> {
    /// `---` or `...` at the start of a line.
    pub(super) fn document_marker(&mut self) {
        let starts = self.byte() == b'-';
        if !(starts && self.top().slot == Slot::Directives) {
            self.end_document();
            if starts {
                self.open(Shape::Document, Slot::Value, -1);
            }
        }
        self.set_slot(Slot::Value);
        let kind = if starts { TokenKind::DocumentStart } else { TokenKind::DocumentEnd };
        self.consume_token(kind, lex::MARKER_LENGTH);
        self.state.mode = Mode::Tokens;
        self.state.suppress = Suppress::Nothing;
    }

    /// Content has come: starts a document without `---` if none is open.
    pub(super) fn enter_document(&mut self) {
        if self.stack.is_empty() {
            self.open(Shape::Document, Slot::Value, -1);
        } else if self.top().slot == Slot::Directives {
            self.report(Fault::MissingDocumentStart, self.word());
            self.set_slot(Slot::Value);
        }
    }

    pub(super) fn end_document(&mut self) {
        if let Open::Quoted { quote, .. } = self.state.open {
            self.report_earlier(Mark::ProblemAtLeaf(Fault::UnclosedQuote { quote: quote.into() }));
        }
        self.end_scalar();
        if self.in_flow() {
            self.end_unclosed_flow();
        }
        self.end_tokens();
        if self.top().slot == Slot::Directives {
            self.report_earlier(Mark::ProblemAtCollection(Fault::MissingDocumentStart));
        }
        while !self.stack.is_empty() {
            self.close();
        }
        self.state.has_version = false;
        self.state.tag_handles.clear();
    }

    pub(super) fn directive(&mut self) {
        if self.stack.is_empty() {
            self.open(Shape::Document, Slot::Directives, -1);
        }
        let line = self.line();
        let mut words = lex::directive_words(line);
        let fault = match std::array::from_fn(|_| words.next()) {
            [Some(b"%YAML"), Some(version), None, _] if is_supported(version) => {
                std::mem::replace(&mut self.state.has_version, true)
                    .then_some(Fault::RepeatedDirective)
            }
            [Some(b"%TAG"), Some(handle), Some(prefix), None]
                if lex::is_tag_handle(handle)
                    && lex::is_uri(prefix)
                    && !lex::is_flow_indicator(prefix[0]) =>
            {
                self.declare_handle(handle)
            }
            [Some(b"%YAML" | b"%TAG" | b"%"), ..] => Some(Fault::InvalidDirective),
            // Other names are reserved, and to be ignored.
            _ => None,
        };
        if let Some(fault) = fault {
            let length = line_end(line, 0);
            let whole = self.here()..self.here() + length as At;
            self.problem(
                fault,
                if self.exhausts_lookahead(length) { self.char_range() } else { whole },
            );
        }
        self.directive_tokens();
    }

    /// Takes the rest of the line as a directive and its comment.
    fn directive_tokens(&mut self) {
        let line = &self.line()[..line_end(self.line(), 0)];
        match line.windows(2).position(|pair| is_blank(pair[0]) && pair[1] == b'#') {
            Some(blank) => {
                self.report_token(TokenKind::Directive, skip_back(line, 0, blank, is_blank));
                self.sink.start_trivia(TokenKind::Comment, self.here() + blank as At + 1);
                self.state.mode = Mode::RestOfLine;
            }
            None => self.take_rest_of_line(TokenKind::Directive),
        }
    }

    fn declare_handle(&mut self, handle: &[u8]) -> Option<Fault> {
        let handles = &mut self.state.tag_handles;
        if handles.contains(&hash(handle)) {
            return Some(Fault::RepeatedDirective);
        }
        if handles.len() == usize::from(MAX_TAG_DIRECTIVES) {
            return Some(Fault::TooManyDirectives { limit: MAX_TAG_DIRECTIVES });
        }
        handles.push(hash(handle));
        None
    }

    pub(super) fn knows_handle(&self, handle: &[u8]) -> bool {
        handle.len() <= b"!!".len() || self.state.tag_handles.contains(&hash(handle))
    }

    pub(super) fn misplaced_directive(&self) -> Option<Fault> {
        let is_directive = self.line().starts_with(b"%YAML ") || self.line().starts_with(b"%TAG ");
        (is_directive && self.state.line.column == 0).then_some(Fault::MisplacedDirective)
    }
}

fn is_supported(version: &[u8]) -> bool {
    version
        .strip_prefix(b"1.")
        .is_some_and(|minor| !minor.is_empty() && minor.iter().all(u8::is_ascii_digit))
}

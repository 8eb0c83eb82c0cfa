//! Parses line by line, so that a mistake costs the outline only the lines around it.
//!
//! A line that no parse can take is skipped, and the parses from its start go on below it. If the
//! next line fails too, they are probably the wrong parses: the line is tried without the last one
//! that matched, which may lack its separator, and then from the start of the grammar.

use std::mem;

use super::{
    Failure, Node, Tree, content_start, outline,
    parser::{Frontier, Parser, Stop},
    program::Program,
};

/// `None` if cancelled.
pub(super) fn outline(
    program: &Program,
    text: &str,
    is_cancelled: &dyn Fn() -> bool,
) -> Option<Tree> {
    let mut parser = match Parser::new(program, text, is_cancelled) {
        Ok(parser) => parser,
        Err(stop) => {
            return Some(Tree { nodes: Vec::new(), failure: Some(Failure::limit(stop, 0)) });
        }
    };
    let (mut tree, unclosed) = Pass::run(&mut parser, None)?;
    // An unclosed quote swallows all below it and still matches every line.
    if unclosed.is_some() {
        let (without, _) = Pass::run(&mut parser, unclosed)?;
        if without.nodes.len() > tree.nodes.len() {
            tree.nodes = without.nodes;
        }
    }
    Some(tree)
}

/// The offset after each line, with its line break. The last is the length of the text.
pub(super) fn line_ends(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes);
    let ends = breaks.filter(|&at| !bytes[at..].starts_with(b"\r\n")).map(|at| at + 1);
    ends.filter(|&end| end < text.len()).chain([text.len()])
}

/// One way through the text.
struct Pass<'p, 'a> {
    parser: &'p mut Parser<'a>,
    frontier: Frontier,
    /// The parses at the start of the current line.
    line: Frontier,
    /// The parses at the start of the last line that matched.
    previous: Frontier,
    /// Where the parses got stuck, if no line has matched since.
    stuck: Option<Frontier>,
    nodes: Vec<Node>,
    failure: Option<Failure>,
}

impl<'p, 'a> Pass<'p, 'a> {
    /// Parses all but the line that holds the offset `omitted`. Also gives the start of a last node
    /// that the end of the text cuts off. `None` if cancelled.
    fn run(parser: &'p mut Parser<'a>, omitted: Option<usize>) -> Option<(Tree, Option<usize>)> {
        let start = Frontier::start(content_start(parser.text));
        let mut pass = Pass {
            parser,
            line: start.clone(),
            previous: start.clone(),
            frontier: start,
            stuck: None,
            nodes: Vec::new(),
            failure: None,
        };
        let unclosed = match pass.lines(omitted).and_then(|()| pass.finish()) {
            Ok(unclosed) => unclosed,
            Err(Stop::Cancelled) => return None,
            Err(stop) => {
                pass.give_up(stop);
                None
            }
        };
        Some((Tree { nodes: pass.nodes, failure: pass.failure }, unclosed))
    }

    fn lines(&mut self, omitted: Option<usize>) -> Result<(), Stop> {
        for end in line_ends(self.parser.text) {
            self.line.restore(&self.frontier);
            if omitted.is_some_and(|at| (self.line.at..end).contains(&at)) {
                self.parser.skip(&mut self.frontier, end);
            } else if self.parser.advance(&mut self.frontier, end)? {
                mem::swap(&mut self.previous, &mut self.line);
                self.stuck = None;
            } else {
                self.recover(end)?;
            }
        }
        Ok(())
    }

    /// Brings the frontier to the `end` of a line on which it is stuck.
    fn recover(&mut self, end: usize) -> Result<(), Stop> {
        self.report()?;
        if self.stuck.is_none() {
            self.stuck = Some(self.frontier.clone());
        } else if self.retry(end)? {
            self.stuck = None;
            return Ok(());
        }
        self.frontier.restore(&self.line);
        self.parser.skip(&mut self.frontier, end);
        Ok(())
    }

    /// Tries the current line with other parses, and tells whether one took it.
    fn retry(&mut self, end: usize) -> Result<bool, Stop> {
        self.frontier.restore(&self.previous);
        self.parser.skip(&mut self.frontier, self.line.at);
        if self.parser.advance(&mut self.frontier, end)? {
            return Ok(true);
        }
        self.frontier = Frontier::start(self.line.at);
        if !self.parser.advance(&mut self.frontier, end)? {
            return Ok(false);
        }
        let above = self.parser.events_so_far(self.stuck.as_ref().unwrap_or(&self.line))?;
        outline::append(self.parser.program, &above, &mut self.nodes);
        self.previous = Frontier::start(self.line.at);
        Ok(true)
    }

    /// Adds the nodes of the current parse, and gives the start of the last if it is unclosed.
    fn finish(&mut self) -> Result<Option<usize>, Stop> {
        let parse = self.parser.finish(&self.frontier)?;
        if parse.is_none() {
            self.report()?;
        }
        // With nothing below a mistake, the part of its line that did match is worth keeping.
        let events = match (&self.stuck, &parse) {
            (None, Some(parse)) => self.parser.events(parse)?,
            (stuck, _) => self.parser.events_so_far(stuck.as_ref().unwrap_or(&self.frontier))?,
        };
        outline::append(self.parser.program, &events, &mut self.nodes);
        let unclosed = if parse.is_none() { events.unclosed() } else { None };
        let is_last = |&at: &usize| self.nodes.last().is_some_and(|last| last.start as usize <= at);
        Ok(unclosed.map(|(_, at)| at).filter(is_last))
    }

    /// Makes the frontier the failure, if it is the first.
    fn report(&mut self) -> Result<(), Stop> {
        if self.failure.is_none() {
            self.failure = Some(Failure::mismatch(self.parser, &self.frontier)?);
        }
        Ok(())
    }

    fn give_up(&mut self, stop: Stop) {
        self.failure.get_or_insert_with(|| Failure::limit(stop, self.frontier.at));
        if let Ok(events) = self.parser.events_so_far(self.stuck.as_ref().unwrap_or(&self.frontier))
        {
            outline::append(self.parser.program, &events, &mut self.nodes);
        }
    }
}

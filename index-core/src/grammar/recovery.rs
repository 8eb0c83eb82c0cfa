//! Parses line by line, so that a mistake costs the outline only the lines around it.
//!
//! A line that no parse can take is skipped, and the parses from its start go on below it. If
//! another line fails, they may be the wrong parses. So that line is first tried without the last
//! one that matched, which may lack its separator, and then from the start of the grammar.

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
    /// The nodes of the parses that have ended.
    nodes: Vec<Node>,
    /// The nodes of the first line that matched but was given up. Finding them takes a walk of
    /// the whole tree, which is too much for every such line.
    dropped: Option<Vec<Node>>,
    /// The start of the first leaf that was still open when its parse ended.
    unclosed: Option<usize>,
    failure: Option<Failure>,
}

impl<'p, 'a> Pass<'p, 'a> {
    /// Parses all but the line that holds the offset `omitted`, and also gives [`Pass::unclosed`].
    /// `None` if cancelled.
    fn run(parser: &'p mut Parser<'a>, omitted: Option<usize>) -> Option<(Tree, Option<usize>)> {
        let start = Frontier::start(content_start(parser.text));
        let mut pass = Pass {
            parser,
            line: start.clone(),
            previous: start.clone(),
            frontier: start,
            stuck: None,
            nodes: Vec::new(),
            dropped: None,
            unclosed: None,
            failure: None,
        };
        match pass.lines(omitted).and_then(|()| pass.finish()) {
            Ok(()) => {}
            Err(Stop::Cancelled) => return None,
            Err(stop) => {
                pass.failure.get_or_insert(Failure::limit(stop, pass.frontier.at));
                let farthest = pass.stuck.as_ref().unwrap_or(&pass.frontier);
                pass.keep(pass.nodes_at(farthest).unwrap_or_default());
            }
        }
        outline::graft(&mut pass.nodes, pass.dropped.unwrap_or_default());
        Some((Tree { nodes: pass.nodes, failure: pass.failure }, pass.unclosed))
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
        let is_first = self.failure.is_none();
        self.report()?;
        self.stuck.get_or_insert_with(|| self.frontier.clone());
        if !is_first && self.retry(end)? {
            self.stuck = None;
        } else {
            self.frontier.restore(&self.line);
            self.parser.skip(&mut self.frontier, end);
        }
        Ok(())
    }

    /// Tries the current line with other parses, and tells whether one took it.
    fn retry(&mut self, end: usize) -> Result<bool, Stop> {
        let mut earlier = self.previous.clone();
        self.parser.skip(&mut earlier, self.line.at);
        let fresh = Frontier::start(self.line.at);
        if self.takes_line(&earlier, end)? {
            if self.dropped.is_none() {
                let mut dropped = self.nodes_at(&self.line)?;
                dropped.retain(|node| node.start as usize >= self.previous.at);
                self.dropped = Some(dropped);
            }
            self.previous = earlier;
        } else if self.takes_line(&fresh, end)? {
            self.abandon(&self.line.clone())?;
            self.previous = fresh;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn takes_line(&mut self, from: &Frontier, end: usize) -> Result<bool, Stop> {
        self.frontier.restore(from);
        self.parser.advance(&mut self.frontier, end)
    }

    /// Ends the current parse at the end of the text.
    fn finish(&mut self) -> Result<(), Stop> {
        // With nothing below a mistake, the part of its line that did match is worth keeping.
        if let Some(stuck) = self.stuck.take() {
            return self.abandon(&stuck);
        }
        let Some(parse) = self.parser.finish(&self.frontier)? else {
            self.report()?;
            return self.abandon(&self.frontier.clone());
        };
        self.keep(outline::nodes(self.parser.program, &self.parser.events(&parse)?));
        Ok(())
    }

    /// Ends the current parse at `frontier`, where it is incomplete.
    fn abandon(&mut self, frontier: &Frontier) -> Result<(), Stop> {
        let events = self.parser.events_so_far(frontier)?;
        let nodes = outline::nodes(self.parser.program, &events);
        let is_leaf = |&at: &usize| nodes.last().is_some_and(|last| last.start as usize <= at);
        self.unclosed = self.unclosed.or(events.unclosed().map(|(_, at)| at).filter(is_leaf));
        self.keep(nodes);
        Ok(())
    }

    /// Makes the frontier the failure, if it is the first.
    fn report(&mut self) -> Result<(), Stop> {
        if self.failure.is_none() {
            self.failure = Some(Failure::mismatch(self.parser, &self.frontier)?);
        }
        Ok(())
    }

    fn keep(&mut self, nodes: Vec<Node>) {
        if self.nodes.is_empty() { self.nodes = nodes } else { self.nodes.extend(nodes) }
    }

    fn nodes_at(&self, frontier: &Frontier) -> Result<Vec<Node>, Stop> {
        Ok(outline::nodes(self.parser.program, &self.parser.events_so_far(frontier)?))
    }
}

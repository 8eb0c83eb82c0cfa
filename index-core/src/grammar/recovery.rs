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
    /// The nodes of the parses that have ended.
    nodes: Vec<Node>,
    /// The nodes of the first line that matched but was given up. Finding them takes a walk of
    /// the whole tree, which is too much for every such line.
    dropped: Option<Vec<Node>>,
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
            dropped: None,
            failure: None,
        };
        let unclosed = match pass.lines(omitted).and_then(|()| pass.finish()) {
            Ok(unclosed) => unclosed,
            Err(Stop::Cancelled) => return None,
            Err(stop) => {
                pass.failure.get_or_insert(Failure::limit(stop, pass.frontier.at));
                pass.keep(pass.nodes_so_far().unwrap_or_default());
                None
            }
        };
        outline::graft(&mut pass.nodes, pass.dropped.unwrap_or_default());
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
        let mut earlier = self.previous.clone();
        self.parser.skip(&mut earlier, self.line.at);
        let fresh = Frontier::start(self.line.at);
        if self.takes_line(&earlier, end)? {
            if self.dropped.is_none() {
                let mut dropped = self.nodes_so_far()?;
                dropped.retain(|node| node.start as usize >= self.previous.at);
                self.dropped = Some(dropped);
            }
            self.previous = earlier;
        } else if self.takes_line(&fresh, end)? {
            self.keep(self.nodes_so_far()?);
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

    /// Adds the nodes of the current parse, and gives the start of the last if it is unclosed.
    fn finish(&mut self) -> Result<Option<usize>, Stop> {
        let Some(parse) = self.parser.finish(&self.frontier)? else {
            self.report()?;
            self.keep(self.nodes_so_far()?);
            let unclosed = self.parser.events_so_far(&self.frontier)?.unclosed();
            let last = self.nodes.last().map(|node| node.start as usize);
            return Ok(unclosed.map(|(_, at)| at).filter(|&at| last <= Some(at)));
        };
        // With nothing below a mistake, the part of its line that did match is worth keeping.
        let nodes = match self.stuck {
            Some(_) => self.nodes_so_far()?,
            None => outline::nodes(self.parser.program, &self.parser.events(&parse)?),
        };
        self.keep(nodes);
        Ok(None)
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

    /// The nodes of the current parse, up to where it is stuck.
    fn nodes_so_far(&self) -> Result<Vec<Node>, Stop> {
        let events = self.parser.events_so_far(self.stuck.as_ref().unwrap_or(&self.frontier))?;
        Ok(outline::nodes(self.parser.program, &events))
    }
}

//! The output of every parse, in ropes that share their parts.
//!
//! Only text records a position, and only where its treatment changes: a range of text reaches to
//! the start of the next. All else lies between ranges, so it can be recorded before its place is
//! known.

use std::ops::Range;

use super::Stop;
use crate::grammar::program::Output;

pub(in crate::grammar) type TrailId = u32;

pub(super) const EMPTY: TrailId = 0;

/// Rules that match nothing can share one trail so often that the tree is exponentially larger
/// than its record. It may be twice as large, plus this many events.
const SPARE_EVENTS: usize = 1 << 20;

/// One step of a walk through a tree, in the order of the text.
#[derive(Clone, Debug)]
pub(in crate::grammar) enum Event {
    Kept(Range<usize>),
    Deleted(Range<usize>),
    Output(Output, usize),
}

/// A tree as a series of events.
pub(in crate::grammar) struct Events<'a> {
    links: &'a [Link],
    /// Last first.
    order: Vec<TrailId>,
    end: usize,
}

/// Whether a range of text is kept in the output.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Treatment {
    Kept,
    Deleted,
    /// Passed over by recovery. It makes no event.
    Skipped,
}

pub(super) struct Trails {
    links: Vec<Link>,
}

/// The end of a trail. The first field is the rest of it.
#[derive(Clone, Copy)]
enum Link {
    Empty,
    Text(TrailId, u32, Treatment),
    Output(TrailId, Output),
    Join(TrailId, TrailId),
}

impl Trails {
    pub(super) fn new() -> Trails {
        Trails { links: vec![Link::Empty] }
    }

    #[inline]
    pub(super) fn text(&mut self, trail: TrailId, at: usize, treatment: Treatment) -> TrailId {
        match self.links[trail as usize] {
            Link::Text(_, _, last) if last == treatment => trail,
            _ => self.push(Link::Text(trail, at as u32, treatment)),
        }
    }

    #[inline]
    pub(super) fn output(&mut self, trail: TrailId, output: Output) -> TrailId {
        self.push(Link::Output(trail, output))
    }

    pub(super) fn join(&mut self, first: TrailId, second: TrailId) -> TrailId {
        match (first, second) {
            (EMPTY, only) | (only, EMPTY) => only,
            _ => self.push(Link::Join(first, second)),
        }
    }

    /// The events of `trails`, one after the other, whose text stops at `end`.
    pub(super) fn unfold(&self, mut trails: Vec<TrailId>, end: usize) -> Result<Events<'_>, Stop> {
        let mut order = Vec::new();
        while let Some(mut trail) = trails.pop() {
            loop {
                trail = match self.links[trail as usize] {
                    Link::Empty => break,
                    Link::Text(rest, ..) | Link::Output(rest, _) => {
                        order.push(trail);
                        rest
                    }
                    Link::Join(first, second) => {
                        trails.push(first);
                        second
                    }
                };
            }
            if order.len() > 2 * self.links.len() + SPARE_EVENTS {
                return Err(Stop::TreeSize);
            }
        }
        Ok(Events { links: &self.links, order, end })
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.links[..])
    }

    #[inline]
    fn push(&mut self, link: Link) -> TrailId {
        self.links.push(link);
        self.links.len() as TrailId - 1
    }
}

impl Events<'_> {
    pub(in crate::grammar) fn iter(&self) -> impl Iterator<Item = Event> {
        let links = self.order.iter().rev().map(|&trail| self.links[trail as usize]);
        let mut bounds = links.clone().filter_map(|link| match link {
            Link::Text(_, start, _) => Some(start as usize),
            _ => None,
        });
        let mut at = bounds.next().unwrap_or(self.end);
        links.filter_map(move |link| match link {
            Link::Text(_, _, treatment) => {
                let range = at..bounds.next().unwrap_or(self.end);
                at = range.end;
                match treatment {
                    Treatment::Kept => Some(Event::Kept(range)),
                    Treatment::Deleted => Some(Event::Deleted(range)),
                    Treatment::Skipped => None,
                }
            }
            Link::Output(_, output) => Some(Event::Output(output, at)),
            Link::Empty | Link::Join(..) => None,
        })
    }

    /// The innermost element or attribute that is never closed, and its start, unless there is
    /// none but the root.
    pub(in crate::grammar) fn unclosed(&self) -> Option<(u32, usize)> {
        let mut open = Vec::new();
        for event in self.iter() {
            match event {
                Event::Output(Output::Element(name) | Output::Attribute(name), at) => {
                    open.push((name, at));
                }
                Event::Output(Output::Close, _) => _ = open.pop(),
                _ => {}
            }
        }
        open.pop().filter(|_| !open.is_empty())
    }
}

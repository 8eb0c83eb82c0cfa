//! The oracles: one resumable, validating parser for each language.
//!
//! An oracle reads one [`Window`] of text per run and tells a [`Sink`] what it finds. All that it
//! keeps between runs is its [`State`] and its stack of [`Frame`]s, which together are a
//! checkpoint. Two invariants make edits and streams give the same answers as one run over the
//! whole text:
//!
//! - What it reports does not depend on where the runs end.
//! - Unless it is recovering from a problem, it reads only the top frame.
//!
//! Each oracle has a *general machine*, which takes one small step at a time and knows every rule
//! and every recovery, and a *fast path*, which takes common, valid text from SIMD masks.
//!
//! | Term | Meaning |
//! |---|---|
//! | run | One call of an oracle. |
//! | window | The text given to one run: what it is to consume, and the lookahead after that. |
//! | segment | The nodes of one run, packed and kept in an index. |
//! | part | The public view of one segment. |
//! | chunk | The bytes that a caller gives to a stream's parser. |
//! | batch | The events of one run of a stream's parser. |
//! | span | The text that a fast path scans at once, at most 8 KiB. |
//! | block | 64 bytes, which a SIMD kernel turns into bit masks. |
//! | problem | A violation of the format. A [`Fault`] says which, and callers get it as an `Error`. |

mod conflict;
mod dsv;
mod frame;
pub(crate) mod json;
mod run;
mod sink;
pub(crate) mod template;
pub(crate) mod yaml;

use std::mem::take;

pub(crate) use frame::{Frame, Shape, Slot};
pub(crate) use run::{NeedMoreText, Outcome, Run, Window, stop_near};
pub(crate) use sink::{At, Leaf, Mark, NodeSink, Sink};
use template::Host;

use crate::{Language, Options, fault::Fault};

/// The most collections that may be open at once.
pub(crate) const MAX_DEPTH: usize = 2048;

/// Spare bytes in a window beyond the lookahead. A stop may move to the end of a character, and
/// the oracle may read to the end of a short token.
pub(crate) const MARGIN: usize = 8;

/// What an oracle remembers between runs, apart from its stack. Offsets in it count from the
/// start of the next window, so equal situations give equal states anywhere in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Yaml(yaml::State),
    Template(Box<template::State>),
    Json(json::State),
    Dsv(dsv::State),
    /// For a language that has no oracle.
    Idle,
}

/// Which tokens an oracle has started and not ended.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Unfinished {
    pub(crate) leaf: bool,
    /// The leaf is a block scalar, and the oracle is on the line of its header.
    pub(crate) block_header: bool,
    /// A comment, a directive or skipped text.
    pub(crate) trivia: bool,
}

impl State {
    pub(crate) fn unfinished(&self) -> Unfinished {
        match self {
            State::Yaml(state) => state.unfinished(),
            State::Template(state) => match &state.host {
                Host::Yaml(state) => state.unfinished(),
                Host::Json(state) => state.unfinished(),
            },
            State::Json(state) => state.unfinished(),
            State::Dsv(state) => state.unfinished(),
            State::Idle => Unfinished::default(),
        }
    }

    /// The offsets in earlier windows, other than the starts of open nodes, that the oracle may yet
    /// report. The first is where its latest content ends.
    pub(crate) fn places(&self) -> [At; 3] {
        match self {
            State::Yaml(state) => state.places(),
            State::Template(state) => match &state.host {
                Host::Yaml(state) => state.places(),
                Host::Json(state) => state.places(),
            },
            State::Json(state) => state.places(),
            State::Dsv(state) => state.places(),
            State::Idle => [0; 3],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Oracle {
    pub(crate) options: Options,
    pub(crate) state: State,
    pub(crate) stack: Vec<Frame>,
    scratch: Scratch,
}

/// Buffers whose content means nothing between runs.
#[derive(Clone, Debug, Default)]
struct Scratch {
    positions: Vec<u16>,
    text: Vec<u8>,
}

impl Oracle {
    /// An oracle at the start of a text.
    pub(crate) fn new(options: Options) -> Oracle {
        let state = match options.language {
            Language::Yaml | Language::Helm => State::Yaml(yaml::State::default()),
            Language::Grammar => State::Idle,
            Language::Csv | Language::Tsv | Language::Psv => State::Dsv(dsv::State::default()),
            Language::Json | Language::Jsonc | Language::JsonLines => {
                State::Json(json::State::default())
            }
        };
        let in_template = |dialect| template::State::new(dialect, options.language.is_json());
        let state =
            options.template.map_or(state, |dialect| State::Template(in_template(dialect).into()));
        Oracle { options, state, stack: Vec::new(), scratch: Scratch::default() }
    }

    /// Reads `window` up to its stop, or to the end of a token that crosses it.
    pub(crate) fn run<S: Sink>(&mut self, window: Window<'_>, sink: &mut S) -> Outcome {
        let Oracle { options, state, stack, scratch } = self;
        let outcome = match state {
            State::Idle => Run::new(window, *options, (), stack, sink).idle(),
            // What it knows of the bytes holds for its masked copy.
            State::Template(state) => {
                Outcome { ascii_len: 0, ..state.run(window, *options, stack, sink, scratch) }
            }
            State::Dsv(state) => {
                Run::new(window, *options, take(state), stack, sink).dsv(state, scratch)
            }
            State::Yaml(state) => Run::new(window, *options, take(state), stack, sink).yaml(state),
            State::Json(state) => {
                Run::new(window, *options, take(state), stack, sink).json(state, scratch)
            }
        };
        let start = outcome.ascii_len.min(outcome.consumed);
        let read = &window.text[start..outcome.consumed];
        if simdutf8::basic::from_utf8(read).is_err()
            && let Err(error) = str::from_utf8(read)
        {
            let at = (start + error.valid_up_to()) as At;
            sink.mark(Mark::Problem(Fault::InvalidUtf8), at..at + 1);
        }
        outcome
    }
}

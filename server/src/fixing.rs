//! Applies all the certain fixes of a text, for `--fix` and for an editor's fix-all.
//!
//! One fix may uncover a finding or overlap another fix, so they are applied in rounds. The fixes of
//! mistakes come first. Those of style follow, and each round of them must keep the meaning.

use base::{Cancelled, Document, Finding, Fix, is_breaking, text::Source};
use format::Rewrite;
use lint::style::{self, meaning};
use semi_index::{Text, TokenKind};

/// Bounds the work if two fixes undo each other.
const MAX_ROUNDS: usize = 64;
/// How many bytes may be parsed in search of the style fixes that would change the meaning.
const MAX_SEARCH_BYTES: usize = 64 << 20;

pub(crate) struct Fixer<'a> {
    pub(crate) parse: &'a dyn Fn(Source) -> Document,
    pub(crate) findings: &'a mut dyn FnMut(&Document) -> Result<Vec<Finding>, Cancelled>,
}

/// A text after one round.
struct Round {
    rewrite: Rewrite,
    document: Document,
    fixes: usize,
}

impl Fixer<'_> {
    /// The fixed text, and the number of fixes. `None` if nothing changes.
    pub(crate) fn fix(&mut self, text: &str) -> Result<Option<(Rewrite, usize)>, Cancelled> {
        let mut document = (self.parse)(Source::flat(text));
        // No fix is certain for every rendering.
        if document.is_template() {
            return Ok(None);
        }
        let (mut all, mut total, mut budget) = (Rewrite::new(text, []), 0, MAX_SEARCH_BYTES);
        for _ in 0..MAX_ROUNDS {
            let (of_style, mistakes): (Vec<_>, Vec<_>) = (self.findings)(&document)?
                .into_iter()
                .partition(|finding| style::is_style(finding.rule));
            let round = self.mend(&document, &all.text, &mistakes);
            let round =
                round.or_else(|| self.restyle(&document, &all.text, &of_style, &mut budget));
            let Some(round) = round else { break };
            (all, document, total) = (all.then(round.rewrite), round.document, total + round.fixes);
        }
        Ok((all.text != text).then_some((all, total)))
    }

    fn mend(&self, document: &Document, text: &str, findings: &[Finding]) -> Option<Round> {
        let fixes = apart(certain_fixes(document, text, findings));
        let attempt = |fixes: &[Fix]| {
            Some(self.apply(text, fixes)).filter(|round| loses_nothing(document, &round.document))
        };
        // Fixes that are each right may clash, as two guesses at a tab's width do.
        let first = fixes.get(..1)?;
        attempt(&fixes).or_else(|| attempt(first))
    }

    fn restyle(
        &self,
        document: &Document,
        text: &str,
        findings: &[Finding],
        budget: &mut usize,
    ) -> Option<Round> {
        if findings.is_empty() || !meaning::is_certain(document) {
            return None;
        }
        let attempt = |fixes: &[Fix]| {
            Some(self.apply(text, fixes))
                .filter(|round| meaning::is_same(document, &round.document))
        };
        let mut waiting = certain_fixes(document, text, findings);
        while !waiting.is_empty() {
            let fixes = apart(waiting.clone());
            if let Some(round) = attempt(&fixes) {
                return Some(round);
            }
            // Halve the fixes until those that change the meaning stand alone.
            let (mut kept, mut best, mut groups) = (Vec::new(), None, vec![&fixes[..]]);
            while let Some(group) = groups.pop() {
                let Some(left) = budget.checked_sub(text.len()) else { return best };
                *budget = left;
                let trial = [&kept[..], group].concat();
                match attempt(&trial) {
                    Some(round) => (kept, best) = (trial, Some(round)),
                    None if group.len() > 1 => {
                        let (front, back) = group.split_at(group.len() / 2);
                        groups.extend([back, front]);
                    }
                    None => {}
                }
            }
            if best.is_some() {
                return best;
            }
            // The fixes that these overlapped may still be safe.
            waiting.retain(|fix| !fixes.contains(fix));
        }
        None
    }

    fn apply(&self, text: &str, fixes: &[Fix]) -> Round {
        let rewrite = Rewrite::new(text, fixes.iter().map(|fix| (fix.range.clone(), &*fix.text)));
        let document = (self.parse)(Source::flat(&*rewrite.text));
        Round { rewrite, document, fixes: fixes.len() }
    }
}

/// In order. `text` is that of `document`.
fn certain_fixes(document: &Document, text: &str, findings: &[Finding]) -> Vec<Fix> {
    let suggestions = findings.iter().filter_map(|finding| finding.fix(document));
    let mut fixes: Vec<_> = suggestions
        .filter(|suggestion| suggestion.is_certain)
        .map(|suggestion| suggestion.fix)
        .filter(|fix| text.get(fix.range.clone()).is_some_and(|old| old != fix.text))
        .collect();
    fixes.sort_by_key(|fix| fix.range.start);
    fixes
}

/// Of the fixes that touch, only the first stays.
fn apart(mut fixes: Vec<Fix>) -> Vec<Fix> {
    fixes.dedup_by(|later, earlier| later.range.start <= earlier.range.end);
    fixes
}

/// The safety check: the fixed text has the same comments, is no more broken than before, and
/// repeats no key that was not repeated.
fn loses_nothing(old: &Document, new: &Document) -> bool {
    let problems = |document: &Document| document.index.problems().filter(is_breaking).count();
    let (before, after) = (problems(old), problems(new));
    after <= before
        && !new.is_template()
        && comments(old).eq(comments(new))
        && (before > 0 || repeated_keys(new) <= repeated_keys(old))
}

fn comments(document: &Document) -> impl Iterator<Item = Vec<u8>> {
    let tokens = document.index.tokens(0..usize::MAX);
    let comments = tokens.filter(|token| token.kind() == TokenKind::Comment);
    comments.map(|token| document.text().read(token.range()).trim_ascii_end().to_vec())
}

/// A loader keeps only one of two equal keys, as when two misspellings are mended alike.
fn repeated_keys(document: &Document) -> usize {
    let nodes = document.index.documents().flat_map(|root| root.descendants());
    let repeats = nodes.filter(|node| node.kind().is_mapping()).map(|mapping| {
        let mut keys: Vec<_> = mapping.entries().map(|(key, _)| key.key_text()).collect();
        keys.sort_unstable();
        keys.windows(2).filter(|pair| pair[0] == pair[1]).count()
    });
    repeats.sum()
}

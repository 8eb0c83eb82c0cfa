//! The tokens of a grammar: spacing, names, strings, encoded characters and character sets.

use std::ops::RangeInclusive;

use crate::grammar::{
    GrammarError,
    charset::{Categories, CharSet, category},
    content_start,
    failure::found,
};

type Result<T> = std::result::Result<T, GrammarError>;

/// A place in a grammar. It is copied to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub(super) source: &'a str,
    pub(super) at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a str) -> Scanner<'a> {
        Scanner { source, at: content_start(source) }
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.source[self.at..].chars().next()
    }

    pub(super) fn is_at(&self, any_of: &str) -> bool {
        self.peek().is_some_and(|c| any_of.contains(c))
    }

    /// Takes `token` if it is next, and the spacing after it.
    pub(super) fn eat(&mut self, token: &str) -> Result<bool> {
        let is_next = self.eat_bare(token);
        if is_next {
            self.spacing()?;
        }
        Ok(is_next)
    }

    pub(super) fn eat_bare(&mut self, token: &str) -> bool {
        let is_next = self.source[self.at..].starts_with(token);
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    /// Takes white space and comments, and tells whether there were any.
    pub(super) fn spacing(&mut self) -> Result<bool> {
        let start = self.at;
        loop {
            self.take_while(|c| matches!(c, '\t' | '\n' | '\r') || category(c) == "Zs");
            if !self.is_at("{") {
                return Ok(self.at > start);
            }
            self.comment()?;
        }
    }

    /// The longest name that starts here, which may end in a full stop.
    pub(super) fn name(&mut self) -> Option<&'a str> {
        let is_start = |c| c == '_' || category(c).starts_with('L');
        self.peek().is_some_and(is_start).then(|| {
            self.take_while(|c| {
                is_start(c) || "-.·‿⁀".contains(c) || matches!(category(c), "Nd" | "Mn")
            })
        })
    }

    /// A string or an encoded character, if one starts here. It is never empty.
    pub(super) fn literal(&mut self) -> Result<Option<String>> {
        match self.peek() {
            Some(quote @ ('"' | '\'')) => self.string(quote).map(Some),
            Some('#') => self.encoded().map(|c| Some(c.into())),
            _ => Ok(None),
        }
    }

    /// An inclusion or exclusion, if one starts here.
    pub(super) fn set(&mut self) -> Result<Option<CharSet>> {
        let is_exclusion = self.eat("~")?;
        if !self.eat("[")? {
            return if is_exclusion { Err(self.expected("`[` after `~`")) } else { Ok(None) };
        }
        let (mut ranges, mut categories) = (Vec::new(), Categories::default());
        let mut has_member = !self.is_at("]");
        while has_member {
            self.member(&mut ranges, &mut categories)?;
            self.spacing()?;
            has_member = self.eat(";")? || self.eat("|")?;
        }
        if !self.eat_bare("]") {
            return Err(self.expected("`;` or `]`"));
        }
        Ok(Some(CharSet::new(ranges, categories, is_exclusion)))
    }

    /// The error for whatever is next.
    pub(super) fn expected(&self, what: &str) -> GrammarError {
        let (range, found) = found(self.source, self.at);
        GrammarError::new("S12", range, format!("expected {what}, found {found}"))
    }

    /// An error in what has been taken since `start`.
    pub(super) fn error(&self, code: &'static str, start: usize, message: &str) -> GrammarError {
        GrammarError::new(code, start..self.at, message)
    }

    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.source[self.at..];
        let taken = &rest[..rest.find(|c| !accepts(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn comment(&mut self) -> Result<()> {
        let mut depth = 0;
        for (offset, brace) in self.source[self.at..].match_indices(['{', '}']) {
            depth += if brace == "{" { 1 } else { -1 };
            if depth == 0 {
                self.at += offset + 1;
                return Ok(());
            }
        }
        let message = "this comment is never closed: expected `}`";
        Err(GrammarError::new("S12", self.at..self.at + 1, message))
    }

    fn string(&mut self, quote: char) -> Result<String> {
        let (start, mut value) = (self.at, String::new());
        // A doubled quote reads as two strings side by side.
        while self.peek() == Some(quote) {
            value.extend((self.at > start).then_some(quote));
            self.at += 1;
            value += self.take_while(|c| c != quote && !c.is_control());
            let unclosed = || format!("this string is not closed on its line: expected `{quote}`");
            match self.peek() {
                Some(c) if c == quote => self.at += 1,
                None => return Err(self.error("S12", start, &unclosed())),
                Some('\n' | '\r') => return Err(self.error("S11", start, &unclosed())),
                Some(c) => {
                    let message = format!(
                        "a string cannot hold a control character: write #{:x} outside the quotes",
                        u32::from(c)
                    );
                    return Err(GrammarError::new("S11", self.at..self.at + c.len_utf8(), message));
                }
            }
        }
        if value.is_empty() {
            return Err(self.error("S12", start, "a string cannot be empty: write `()`"));
        }
        Ok(value)
    }

    fn encoded(&mut self) -> Result<char> {
        let start = self.at;
        self.at += 1;
        let digits = self.take_while(char::is_alphanumeric);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Err(self.error("S06", start, "expected only hexadecimal digits after `#`"));
        }
        let Ok(code @ ..=0x10_ffff) = u32::from_str_radix(digits, 16) else {
            return Err(self.error("S07", start, "this is past #10ffff, the end of Unicode"));
        };
        let is_noncharacter = (0xfdd0..=0xfdef).contains(&code) || code & 0xfffe == 0xfffe;
        char::from_u32(code).filter(|_| !is_noncharacter).ok_or_else(|| {
            self.error("S08", start, "expected a character, found a surrogate or a noncharacter")
        })
    }

    fn member(
        &mut self,
        ranges: &mut Vec<RangeInclusive<char>>,
        categories: &mut Categories,
    ) -> Result<()> {
        let start = self.at;
        let Some(from) = self.literal()? else { return self.class(categories) };
        self.spacing()?;
        if !self.eat("-")? {
            ranges.extend(from.chars().map(|c| c..=c));
            return Ok(());
        }
        let to = self.literal()?.ok_or_else(|| self.expected("the last character of the range"))?;
        let (Ok(from), Ok(to)) = (from.parse::<char>(), to.parse::<char>()) else {
            return Err(self.error("S12", start, "expected one character at each end of a range"));
        };
        if from > to {
            let message = "this range runs backwards: expected the lower character first";
            return Err(self.error("S09", start, message));
        }
        ranges.push(from..=to);
        Ok(())
    }

    fn class(&mut self, categories: &mut Categories) -> Result<()> {
        if !self.peek().is_some_and(|c| c.is_ascii_uppercase()) {
            return Err(self.expected("a string, a `#` character or a Unicode category"));
        }
        let start = self.at;
        let code = self.take_while(|c| c.is_ascii_alphabetic());
        if !categories.add(code) {
            let message = format!("`{code}` is not a Unicode category such as `L`, `Lu` or `Nd`");
            return Err(self.error("S10", start, &message));
        }
        Ok(())
    }
}

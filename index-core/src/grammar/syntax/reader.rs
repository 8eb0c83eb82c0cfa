//! Reads the prolog and rules of a grammar.

use std::{collections::HashMap, mem, ops::Range};

use super::{
    Expr, ExprId, Mark, NameId, Naming, Rule, Spelling, Syntax, Terminal, scanner::Scanner,
};
use crate::grammar::{GrammarError, charset::CharSet};

type Result<T> = std::result::Result<T, GrammarError>;

const MAX_SOURCE_LEN: usize = 1 << 20;
/// A set with more members than this is not spelled out in messages.
const MAX_SPELLED_MEMBERS: usize = 4;
const UNSEPARATED: &str = "expected a space or a comment between two rules";

pub(in crate::grammar) fn read(source: &str) -> Result<Syntax> {
    if source.len() > MAX_SOURCE_LEN {
        let message = format!("the grammar is longer than {} MiB", MAX_SOURCE_LEN >> 20);
        return Err(GrammarError::new("limit", 0..0, message));
    }
    let mut reader = Reader {
        scanner: Scanner::new(source),
        syntax: Syntax::default(),
        ids: HashMap::new(),
        uses: Vec::new(),
        allows_aliases: true,
    };
    reader.scanner.spacing()?;
    reader.prolog()?;
    reader.rules()?;
    reader.check_uses()?;
    Ok(reader.syntax)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    syntax: Syntax,
    ids: HashMap<&'a str, NameId>,
    uses: Vec<(NameId, Range<usize>)>,
    /// `name>alias` comes from the draft of iXML 1.1, so a grammar that declares 1.0 goes without.
    allows_aliases: bool,
}

/// A right-hand side or a pair of parentheses, while it is being read.
#[derive(Default)]
struct Group {
    alternatives: Vec<ExprId>,
    terms: Vec<ExprId>,
    /// The item of a `**` or `++` that still lacks its separator, and whether it may be absent.
    repeated: Option<(ExprId, bool)>,
}

impl<'a> Reader<'a> {
    fn prolog(&mut self) -> Result<()> {
        let mut ahead = self.scanner;
        if !(ahead.eat_bare("ixml") && ahead.spacing()? && ahead.eat_bare("version")) {
            return Ok(());
        }
        let version = if ahead.spacing()? && ahead.is_at("\"'") { ahead.literal()? } else { None };
        let version = version.ok_or_else(|| ahead.expected("a space and a version in quotes"))?;
        ahead.spacing()?;
        if !ahead.eat(".")? {
            return Err(ahead.expected("`.` after the version"));
        }
        self.scanner = ahead;
        self.allows_aliases = version != "1.0";
        self.syntax.is_version_mismatch = version != "1.0" && version != "1.1";
        Ok(())
    }

    fn rules(&mut self) -> Result<()> {
        loop {
            self.rule()?;
            let is_separated = self.scanner.spacing()?;
            if self.scanner.peek().is_none() {
                return Ok(());
            }
            let mut ahead = self.scanner;
            if !is_separated && (ahead.is_at("@^-") || ahead.name().is_some()) {
                return Err(self.scanner.error("S01", self.scanner.at - 1, UNSEPARATED));
            }
        }
    }

    fn rule(&mut self) -> Result<()> {
        let mark = self.mark()?;
        let Some((naming, range)) = self.naming(mark, Scanner::name)? else {
            return Err(self.scanner.expected("the name of a rule"));
        };
        let name = &self.scanner.source[range.clone()];
        if !(self.scanner.eat(":")? || self.scanner.eat("=")?) {
            return Err(self.scanner.expected(&format!("`:` or `=` after `{name}`")));
        }
        if self.syntax.rules[naming.name as usize].is_some() {
            let message = format!("`{name}` already has a rule: join the two with `;`");
            return Err(GrammarError::new("S03", range, message));
        }
        let first = self.syntax.exprs.len();
        let body = self.right_hand_side()?;
        if let Expr::Terminal { terminal, .. } = self.syntax.exprs[body]
            && let Spelling::Text(text) = &mut self.syntax.terminals[terminal as usize].spelling
        {
            *text = name.to_owned();
        }
        self.syntax.rules[naming.name as usize] = Some(Rule { naming, exprs: first..body + 1 });
        Ok(())
    }

    /// Reads up to and including the rule's full stop.
    fn right_hand_side(&mut self) -> Result<ExprId> {
        let (mut group, mut outer) = (Group::default(), Vec::new());
        loop {
            while self.scanner.eat("(")? {
                outer.push(mem::take(&mut group));
            }
            let may_be_empty = group.terms.is_empty() && group.repeated.is_none();
            let mut factor = if may_be_empty && self.scanner.is_at(";|).") {
                None
            } else {
                Some(self.factor()?)
            };
            // Each round closes a group, which is then a factor of the one around it.
            loop {
                if let Some(factor) = factor {
                    self.term(&mut group, factor)?;
                    if group.repeated.is_some() || self.scanner.eat(",")? {
                        break;
                    }
                }
                let terms = mem::take(&mut group.terms);
                group.alternatives.push(self.combine(terms, Expr::Sequence));
                if self.scanner.eat(";")? || self.scanner.eat("|")? {
                    break;
                }
                let whole = self.combine(group.alternatives, Expr::Choice);
                match outer.pop() {
                    Some(around) if self.scanner.eat(")")? => {
                        (group, factor) = (around, Some(whole))
                    }
                    Some(_) => return Err(self.scanner.expected("`,`, `;` or `)`")),
                    None if self.scanner.eat_bare(".") => return Ok(whole),
                    None => {
                        return Err(self.scanner.expected("`,`, `;` or the `.` that ends a rule"));
                    }
                }
            }
        }
    }

    /// Adds `factor` to `group`, with any operator that follows it.
    fn term(&mut self, group: &mut Group, factor: ExprId) -> Result<()> {
        let may_be_empty = self.scanner.is_at("*");
        let term = if let Some((item, may_be_empty)) = group.repeated.take() {
            self.push(Expr::Repeat { item, separator: Some(factor), may_be_empty })
        } else if self.scanner.eat("**")? || self.scanner.eat("++")? {
            group.repeated = Some((factor, may_be_empty));
            return Ok(());
        } else if self.scanner.eat("*")? || self.scanner.eat("+")? {
            self.push(Expr::Repeat { item: factor, separator: None, may_be_empty })
        } else if self.scanner.eat("?")? {
            self.push(Expr::Optional(factor))
        } else {
            factor
        };
        group.terms.push(term);
        Ok(())
    }

    /// Any factor but a group.
    fn factor(&mut self) -> Result<ExprId> {
        let factor = if self.scanner.eat("+")? {
            self.insertion()?
        } else {
            let mark = self.mark()?;
            match self.naming(mark, used_name)? {
                Some((naming, range)) => self.nonterminal(naming, range)?,
                None => self.terminal(mark)?,
            }
        };
        self.scanner.spacing()?;
        Ok(factor)
    }

    fn insertion(&mut self) -> Result<ExprId> {
        let Some(text) = self.scanner.literal()? else {
            return Err(self.scanner.expected("a string or a `#` character to insert"));
        };
        self.syntax.insertions.push(text);
        Ok(self.push(Expr::Insertion(self.syntax.insertions.len() as u32 - 1)))
    }

    fn nonterminal(&mut self, naming: Naming, range: Range<usize>) -> Result<ExprId> {
        // In `a: b.c: d.` the name `b.c` holds the end of one rule and the start of the next.
        if self.scanner.is_at(":=")
            && let Some(stop) = self.scanner.source[range.clone()].rfind('.')
        {
            let stop = range.start + stop;
            return Err(GrammarError::new("S01", stop..stop + 1, UNSEPARATED));
        }
        self.uses.push((naming.name, range));
        Ok(self.push(Expr::Nonterminal(naming)))
    }

    fn terminal(&mut self, mark: Option<Mark>) -> Result<ExprId> {
        if mark == Some(Mark::Attribute) {
            return Err(self.scanner.expected("a name after `@`"));
        }
        let (start, is_kept) = (self.scanner.at, mark != Some(Mark::Hidden));
        if let Some(text) = self.scanner.literal()? {
            let characters = text.char_indices().map(|(offset, c)| {
                let is_last = offset + c.len_utf8() == text.len();
                let spelling = if is_last { Spelling::Members } else { Spelling::Continued };
                self.push_terminal(Terminal { set: CharSet::single(c), spelling }, is_kept)
            });
            let characters = characters.collect();
            return Ok(self.combine(characters, Expr::Sequence));
        }
        let Some(set) = self.scanner.set()? else {
            return Err(self.scanner.expected(match mark {
                Some(_) => "a name, a string or a character set after the mark",
                None => "a name, a string, a character set or `(`",
            }));
        };
        let spelling = match set.members(MAX_SPELLED_MEMBERS) {
            Some(_) => Spelling::Members,
            None => Spelling::Text(self.scanner.source[start..self.scanner.at].to_owned()),
        };
        Ok(self.push_terminal(Terminal { set, spelling }, is_kept))
    }

    fn mark(&mut self) -> Result<Option<Mark>> {
        for (token, mark) in [("^", Mark::Element), ("@", Mark::Attribute), ("-", Mark::Hidden)] {
            if self.scanner.eat(token)? {
                return Ok(Some(mark));
            }
        }
        Ok(None)
    }

    /// A name with its alias, if one starts here, and where the name is.
    fn naming(
        &mut self,
        mark: Option<Mark>,
        read_name: fn(&mut Scanner<'a>) -> Option<&'a str>,
    ) -> Result<Option<(Naming, Range<usize>)>> {
        let start = self.scanner.at;
        let Some(name) = read_name(&mut self.scanner) else { return Ok(None) };
        let range = start..self.scanner.at;
        let mut naming = Naming { mark, name: self.intern(name), alias: None };
        self.scanner.spacing()?;
        let arrow = self.scanner.at;
        if self.scanner.eat(">")? {
            let alias = read_name(&mut self.scanner);
            let alias = alias.ok_or_else(|| self.scanner.expected("a name after `>`"))?;
            if !self.allows_aliases {
                let message = "iXML 1.0 has no renaming: expected `ixml version \"1.1\".`";
                return Err(self.scanner.error("S12", arrow, message));
            }
            naming.alias = Some(self.intern(alias));
            self.scanner.spacing()?;
        }
        Ok(Some((naming, range)))
    }

    fn check_uses(&self) -> Result<()> {
        match self.uses.iter().find(|(name, _)| self.syntax.rules[*name as usize].is_none()) {
            Some((name, range)) => {
                let message = format!("no rule defines `{}`", self.syntax.names[*name as usize]);
                Err(GrammarError::new("S02", range.clone(), message))
            }
            None => Ok(()),
        }
    }

    fn intern(&mut self, name: &'a str) -> NameId {
        *self.ids.entry(name).or_insert_with(|| {
            self.syntax.names.push(name.to_owned());
            self.syntax.rules.push(None);
            self.syntax.names.len() as NameId - 1
        })
    }

    fn combine(&mut self, parts: Vec<ExprId>, whole: fn(Vec<ExprId>) -> Expr) -> ExprId {
        if let [only] = parts[..] { only } else { self.push(whole(parts)) }
    }

    fn push_terminal(&mut self, terminal: Terminal, is_kept: bool) -> ExprId {
        self.syntax.terminals.push(terminal);
        self.push(Expr::Terminal { terminal: self.syntax.terminals.len() as u32 - 1, is_kept })
    }

    fn push(&mut self, expr: Expr) -> ExprId {
        self.syntax.exprs.push(expr);
        self.syntax.exprs.len() - 1
    }
}

/// A name on a right-hand side. A full stop at its end closes the rule, unless the rule goes on.
fn used_name<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    let name = scanner.name()?;
    let mut ahead = *scanner;
    let goes_on = ahead.spacing().is_ok() && ahead.is_at(",;|)*+?>.");
    let Some(shorter) = name.strip_suffix('.').filter(|_| !goes_on) else { return Some(name) };
    scanner.at -= 1;
    Some(shorter)
}

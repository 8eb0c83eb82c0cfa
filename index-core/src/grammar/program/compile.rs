//! Turns rules into states.

use super::{Op, Output, Procedure, Program, State, StateId, lookahead};
use crate::grammar::syntax::{Expr, ExprId, Mark, NameId, Naming, Syntax};

/// A rule of more expressions than this, those copied into it included, is called. Copies that are
/// alive together repeat work that a call would share, so this also bounds that waste.
const MAX_COPIED_SIZE: usize = 128;
/// Once this many expressions have been copied, every rule is called.
const MAX_COPIED_TOTAL: usize = 1 << 18;

impl Program {
    pub(in crate::grammar) fn compile(syntax: Syntax) -> Program {
        let mut compiler = Compiler {
            syntax: &syntax,
            states: Vec::new(),
            procedures: Vec::new(),
            procedure_of: vec![None; syntax.rules.len()],
            is_small: small_rules(&syntax),
            copied: 0,
            tasks: Vec::new(),
        };
        compiler.root();
        while let Some((expr, at, next)) = compiler.tasks.pop() {
            compiler.expr(expr, at, next);
        }
        let Compiler { states, procedures, .. } = compiler;
        let Syntax { names, terminals, insertions, is_version_mismatch, .. } = syntax;
        let (lookahead, runs) = lookahead::tables(&states, &procedures, &terminals);
        Program {
            states,
            lookahead,
            runs,
            procedures,
            names,
            terminals,
            insertions,
            is_version_mismatch,
        }
    }
}

struct Compiler<'a> {
    syntax: &'a Syntax,
    states: Vec<State>,
    procedures: Vec<Procedure>,
    /// Indexed by name.
    procedure_of: Vec<Option<u32>>,
    /// Indexed by name.
    is_small: Vec<bool>,
    copied: usize,
    /// An expression, the reserved state at which it starts, and the state that follows it.
    tasks: Vec<(ExprId, StateId, StateId)>,
}

impl Compiler<'_> {
    fn root(&mut self) {
        let (start, root, accept) = (self.reserve(), self.reserve(), self.add(Op::Accept, 0));
        self.set(start, Op::Pass, root);
        self.nonterminal(Naming { mark: None, name: 0, alias: None }, root, accept);
    }

    fn expr(&mut self, expr: ExprId, mut at: StateId, next: StateId) {
        match self.syntax.exprs[expr] {
            Expr::Terminal { terminal, is_kept } => {
                self.set(at, Op::Match { terminal, is_kept }, next);
            }
            Expr::Nonterminal(naming) => self.nonterminal(naming, at, next),
            Expr::Insertion(text) => self.set(at, Op::Emit(Output::Insertion(text)), next),
            Expr::Sequence(ref terms) => match terms.split_first() {
                Some((&first, rest)) => {
                    let rest = rest.iter().rfold(next, |next, &term| self.plan(term, next));
                    self.tasks.push((first, at, rest));
                }
                None => self.set(at, Op::Pass, next),
            },
            Expr::Choice(ref alternatives) => {
                for &alternative in &alternatives[..alternatives.len() - 1] {
                    let (this, others) = (self.plan(alternative, next), self.reserve());
                    self.set(at, Op::Fork(this), others);
                    at = others;
                }
                self.tasks.push((alternatives[alternatives.len() - 1], at, next));
            }
            Expr::Optional(item) => {
                let item = self.plan(item, next);
                self.set(at, Op::Fork(item), next);
            }
            Expr::Repeat { item, separator, may_be_empty } => {
                let first = if may_be_empty { self.reserve() } else { at };
                if may_be_empty {
                    self.set(at, Op::Fork(first), next);
                }
                let again = separator.map_or(first, |separator| self.plan(separator, first));
                let after = self.add(Op::Fork(again), next);
                self.tasks.push((item, first, after));
            }
        }
    }

    fn nonterminal(&mut self, used: Naming, mut at: StateId, mut next: StateId) {
        let rule = self.syntax.rule(used.name);
        let name = used.alias.or(rule.naming.alias).unwrap_or(used.name);
        let output = match used.mark.or(rule.naming.mark) {
            None | Some(Mark::Element) => Some(Output::Element(name)),
            Some(Mark::Attribute) => Some(Output::Attribute(name)),
            Some(Mark::Hidden) => None,
        };
        if let Some(output) = output {
            let content = self.reserve();
            self.set(at, Op::Emit(output), content);
            (at, next) = (content, self.add(Op::Emit(Output::Close), next));
        }
        if self.is_small[used.name as usize] && self.copied < MAX_COPIED_TOTAL {
            self.copied += rule.exprs.len();
            self.tasks.push((rule.body(), at, next));
        } else {
            let procedure = self.procedure(used.name);
            self.set(at, Op::Call(procedure), next);
        }
    }

    fn procedure(&mut self, name: NameId) -> u32 {
        if let Some(procedure) = self.procedure_of[name as usize] {
            return procedure;
        }
        let exit = self.add(Op::Return, 0);
        let entry = self.plan(self.syntax.rule(name).body(), exit);
        self.procedures.push(Procedure { entry, exit });
        *self.procedure_of[name as usize].insert(self.procedures.len() as u32 - 1)
    }

    /// The state at which `expr` will start, once its task is done.
    fn plan(&mut self, expr: ExprId, next: StateId) -> StateId {
        let at = self.reserve();
        self.tasks.push((expr, at, next));
        at
    }

    fn reserve(&mut self) -> StateId {
        self.add(Op::Pass, 0)
    }

    fn add(&mut self, op: Op, next: StateId) -> StateId {
        self.states.push(State { op, next });
        self.states.len() as StateId - 1
    }

    fn set(&mut self, at: StateId, op: Op, next: StateId) {
        self.states[at as usize] = State { op, next };
    }
}

/// Indexed by name: whether the rule is worth copying. A rule is sized after all that it uses, so
/// one that leads to recursion never is.
fn small_rules(syntax: &Syntax) -> Vec<bool> {
    let count = syntax.rules.len();
    let (mut sizes, mut unsized_uses) = (vec![0; count], vec![0; count]);
    let mut users = vec![Vec::new(); count];
    for (name, rule) in syntax.rules.iter().enumerate() {
        for expr in rule.iter().flat_map(|rule| &syntax.exprs[rule.exprs.clone()]) {
            sizes[name] += 1;
            if let Expr::Nonterminal(used) = expr {
                users[used.name as usize].push(name);
                unsized_uses[name] += 1;
            }
        }
    }
    let mut is_small = vec![false; count];
    let mut ready: Vec<usize> = (0..count).filter(|&name| unsized_uses[name] == 0).collect();
    while let Some(name) = ready.pop() {
        is_small[name] = sizes[name] <= MAX_COPIED_SIZE;
        for &user in &users[name] {
            sizes[user] += if is_small[name] { sizes[name] } else { 0 };
            unsized_uses[user] -= 1;
            ready.extend((unsized_uses[user] == 0).then_some(user));
        }
    }
    is_small
}

//! Builds the tree of an expression, by precedence climbing.

use super::{Value, lexer::Token};
use crate::kubernetes::syntax::re2::Pattern;

/// The deepest tree that is built. Real rules stay far below it.
const MAX_DEPTH: usize = 100;

/// The binary operators, loosest first.
const LEVELS: [&[&str]; 5] =
    [&["||"], &["&&"], &["==", "!=", "<", "<=", ">", ">=", "in"], &["+", "-"], &["*", "/", "%"]];

#[derive(Debug)]
pub(super) enum Expression {
    Literal(Value),
    /// A literal that is the pattern of `matches` or its like, and so is compiled only once.
    Pattern(Pattern),
    Name(Box<str>),
    List(Vec<Expression>),
    Map(Vec<[Expression; 2]>),
    /// `of.key` or `of[key]`; or, if `is_optional`, `of.?key` or `of[?key]`.
    Member {
        of: Box<Expression>,
        key: Box<Expression>,
        is_field: bool,
        is_optional: bool,
    },
    /// A function, a macro or an operator. The receiver of a method is its first argument.
    Call {
        name: Box<str>,
        arguments: Vec<Expression>,
    },
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
    depth: usize,
}

pub(super) fn parse(tokens: &[Token<'_>]) -> Option<Expression> {
    let mut parser = Parser { rest: tokens, depth: 0 };
    parser.expression().filter(|_| parser.rest.is_empty())
}

impl<'a> Parser<'a> {
    fn expression(&mut self) -> Option<Expression> {
        let depth = self.descend()?;
        let mut tree = self.binary(0)?;
        if self.eat("?") {
            let then = self.binary(0)?;
            self.expect(":")?;
            tree = call("?", vec![tree, then, self.expression()?]);
        }
        self.depth = depth;
        Some(tree)
    }

    fn binary(&mut self, level: usize) -> Option<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let (depth, mut left) = (self.depth, self.binary(level + 1)?);
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            self.descend()?;
            left = call(operator, vec![left, self.binary(level + 1)?]);
        }
        self.depth = depth;
        Some(left)
    }

    fn unary(&mut self) -> Option<Expression> {
        let Some(operator) = ["!", "-"].into_iter().find(|operator| self.eat(operator)) else {
            return self.members();
        };
        let depth = self.descend()?;
        let operand = self.unary()?;
        self.depth = depth;
        Some(call(operator, vec![operand]))
    }

    fn members(&mut self) -> Option<Expression> {
        let (depth, mut tree) = (self.depth, self.primary()?);
        while let Some(opener) = [".", "["].into_iter().find(|opener| self.eat(opener)) {
            self.descend()?;
            let (is_field, is_optional) = (opener == ".", self.eat("?"));
            let key = if is_field {
                let Token::Name(name) = self.next()? else { return None };
                if self.eat("(") {
                    tree = self.method(tree, name)?;
                    continue;
                }
                Expression::Literal(Value::String((*name).into()))
            } else {
                let key = self.expression()?;
                self.expect("]")?;
                key
            };
            tree = Expression::Member { of: tree.into(), key: key.into(), is_field, is_optional };
        }
        self.depth = depth;
        Some(tree)
    }

    fn method(&mut self, receiver: Expression, name: &str) -> Option<Expression> {
        let mut arguments = self.separated(")", Parser::expression)?;
        if let Expression::Name(library) = &receiver
            && matches!(&**library, "sets" | "optional" | "format" | "math")
        {
            return Some(call(&format!("{library}.{name}"), arguments));
        }
        arguments.insert(0, receiver);
        Some(call(name, arguments))
    }

    fn primary(&mut self) -> Option<Expression> {
        Some(match self.next()? {
            Token::Literal(value) => Expression::Literal(value.clone()),
            Token::Name(name) if self.eat("(") => {
                call(name, self.separated(")", Parser::expression)?)
            }
            Token::Name(name) => Expression::Name((*name).into()),
            Token::Symbol("[") => Expression::List(self.separated("]", Parser::expression)?),
            Token::Symbol("{") => Expression::Map(self.separated("}", |parser| {
                let key = parser.expression()?;
                parser.expect(":")?;
                Some([key, parser.expression()?])
            })?),
            Token::Symbol("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                inner
            }
            Token::Symbol(_) => return None,
        })
    }

    /// Items with commas between them, and then `closer`.
    fn separated<T>(&mut self, closer: &str, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.eat(",") {
                return self.expect(closer).map(|()| items);
            }
        }
        Some(items)
    }

    /// Counts one more level of the tree. Returns the depth before it.
    fn descend(&mut self) -> Option<usize> {
        self.depth += 1;
        (self.depth <= MAX_DEPTH).then_some(self.depth - 1)
    }

    fn next(&mut self) -> Option<&'a Token<'a>> {
        self.rest.split_off_first()
    }

    fn eat(&mut self, symbol: &str) -> bool {
        matches!(self.rest, [Token::Symbol(first), ..] if *first == symbol) && self.next().is_some()
    }

    fn expect(&mut self, symbol: &str) -> Option<()> {
        self.eat(symbol).then_some(())
    }
}

fn call(name: &str, mut arguments: Vec<Expression>) -> Expression {
    if matches!(name, "matches" | "find" | "findAll")
        && let Some(Expression::Literal(Value::String(source))) = arguments.get(1)
    {
        arguments[1] = Expression::Pattern(Pattern::new(source));
    }
    Expression::Call { name: name.into(), arguments }
}

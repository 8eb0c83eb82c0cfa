//! The Common Expression Language, as far as the rules of custom resources use it.
//!
//! The evaluator has three outcomes where the language has two: a value, an error, or
//! [unknown](Failure::Unknown). A placeholder, a function that is not implemented and a spent budget
//! are all unknown, so none of them can make a rule fail. The `cel` crate has neither that outcome nor
//! a bound on cost, which is why it is not used.

mod evaluate;
mod functions;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;
mod value;

pub(super) use evaluate::Budget;
pub(super) use value::Value;

/// A parsed expression.
#[derive(Debug)]
pub(super) struct Program(parser::Expression);

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// It reads a field that is not there, and so the API server rejects the object.
    NoSuchKey(Box<str>),
    /// It converts a string that does not have the right form, with the same result.
    Malformed,
    /// What the API server would compute cannot be told.
    Unknown,
}

type Outcome = Result<Value, Failure>;

impl Program {
    /// `None` if `source` has a syntax error, or compares with an earlier version of the object.
    pub(super) fn new(source: &str) -> Option<Program> {
        let tokens = lexer::tokens(source)?;
        if tokens.contains(&lexer::Token::Name("oldSelf")) {
            return None;
        }
        parser::parse(&tokens).map(Program)
    }

    /// Evaluates the expression with `subject` as `self`.
    pub(super) fn evaluate(&self, subject: &Value, budget: &mut Budget) -> Outcome {
        evaluate::Evaluator::new(subject, budget).evaluate(&self.0)
    }
}

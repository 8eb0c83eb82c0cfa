//! Walks the tree of an expression. Here are the forms that do not simply evaluate all their
//! arguments: logic, selection and macros.

use std::sync::Arc;

use super::{Failure, Outcome, Value, functions, parser::Expression};
use crate::kubernetes::syntax::re2::Pattern;

/// What it costs to compile a pattern that is not a literal.
const COMPILE_COST: usize = 50_000;

/// The steps that are left for all the rules and alternatives of one object.
pub(crate) struct Budget(usize);

pub(super) struct Evaluator<'a> {
    /// The variables in scope, innermost last.
    variables: Vec<(&'a str, Value)>,
    budget: &'a mut Budget,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget(1_000_000)
    }
}

impl Budget {
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Failure::Unknown)
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// Pays for reading all of `value`.
    pub(crate) fn spend_on(&mut self, value: &Value) -> Result<(), Failure> {
        self.spend(value.weight(self.0))
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(subject: &Value, budget: &'a mut Budget) -> Evaluator<'a> {
        Evaluator { variables: vec![("self", subject.clone())], budget }
    }

    pub(super) fn evaluate(&mut self, expression: &'a Expression) -> Outcome {
        self.budget.spend(1)?;
        let value = match expression {
            Expression::Literal(value) => value.clone(),
            Expression::Pattern(pattern) => Value::string(&pattern.source),
            Expression::Name(name) => self.variable(name),
            Expression::List(items) => Value::List(self.each(items)?.into()),
            Expression::Map(entries) => {
                let entry =
                    |[key, value]: &'a [_; 2]| Ok((self.evaluate(key)?, self.evaluate(value)?));
                Value::Map(entries.iter().map(entry).collect::<Result<_, _>>()?)
            }
            Expression::Member { of, key, is_field, is_optional } => {
                let (of, key) = (self.evaluate(of)?, self.evaluate(key)?);
                match (self.member(&of, &key, *is_field)?, key) {
                    (found, _) if *is_optional || matches!(of, Value::Optional(_)) => {
                        Value::Optional(found.map(Arc::new))
                    }
                    (Some(found), _) => found,
                    (None, Value::String(name)) => {
                        return Err(Failure::NoSuchKey(unescaped(&name).into()));
                    }
                    (None, _) => Value::Unknown,
                }
            }
            Expression::Call { name, arguments } => self.call(name, arguments)?,
        };
        if matches!(value, Value::Unknown) { Err(Failure::Unknown) } else { Ok(value) }
    }

    fn each(&mut self, expressions: &'a [Expression]) -> Result<Vec<Value>, Failure> {
        expressions.iter().map(|expression| self.evaluate(expression)).collect()
    }

    fn condition(&mut self, expression: &'a Expression) -> Result<bool, Failure> {
        match self.evaluate(expression)? {
            Value::Bool(holds) => Ok(holds),
            _ => Err(Failure::Unknown),
        }
    }

    fn variable(&self, name: &str) -> Value {
        let types = ["bool", "int", "double", "string", "list"];
        match self.variables.iter().rfind(|(own, _)| *own == name) {
            Some((_, value)) => value.clone(),
            None => types.into_iter().find(|ty| *ty == name).map_or(Value::Unknown, Value::Type),
        }
    }

    /// `None` if `of` has nothing at `key`.
    fn member(
        &mut self,
        of: &Value,
        key: &Value,
        is_field: bool,
    ) -> Result<Option<Value>, Failure> {
        let found = match (of, key) {
            (Value::Optional(None), _) => None,
            (Value::Optional(Some(inner)), _) => return self.member(inner, key, is_field),
            (Value::List(items), &Value::Int(position)) => {
                usize::try_from(position).ok().and_then(|position| items.get(position))
            }
            (Value::Map(entries), _) => {
                self.budget.spend(entries.len() / 4)?;
                let by_own_name = || match key {
                    Value::String(name) if is_field && name.contains("__") => {
                        of.get(&Value::string(&unescaped(name)))
                    }
                    _ => None,
                };
                // A key that is a placeholder may be any.
                of.get(key).or_else(by_own_name).or(of.get(&Value::Unknown))
            }
            _ => return Err(Failure::Unknown),
        };
        Ok(found.cloned())
    }

    fn call(&mut self, name: &str, arguments: &'a [Expression]) -> Outcome {
        use Expression::{Member, Name};
        match (name, arguments) {
            ("&&" | "||", [_, _]) => {
                decide(name == "||", arguments.iter().map(|operand| self.condition(operand)))
            }
            ("?", [condition, then, otherwise]) => {
                let branch = if self.condition(condition)? { then } else { otherwise };
                self.evaluate(branch)
            }
            ("has", [Member { of, key, .. }]) => {
                let (of, key) = (self.evaluate(of)?, self.evaluate(key)?);
                match self.member(&of, &key, true)? {
                    // Null is absent from an object and present in a map.
                    Some(Value::Null | Value::Unknown) => Err(Failure::Unknown),
                    found => Ok(Value::Bool(found.is_some())),
                }
            }
            ("or" | "orValue", [optional, fallback]) => match self.evaluate(optional)? {
                Value::Optional(None) => self.evaluate(fallback),
                Value::Optional(Some(inner)) if name == "orValue" => Ok(Value::clone(&inner)),
                present @ Value::Optional(_) => Ok(present),
                _ => Err(Failure::Unknown),
            },
            (
                "all" | "exists" | "exists_one" | "existsOne",
                [range, Name(first), Name(second), test],
            ) => self.quantify(name, range, &[first, second], test),
            ("all" | "exists" | "exists_one" | "existsOne", [range, Name(variable), test]) => {
                self.quantify(name, range, &[variable], test)
            }
            ("filter", [range, variable, test]) => {
                self.transform(range, variable, Some(test), variable)
            }
            ("map", [range, variable, result]) => self.transform(range, variable, None, result),
            ("map", [range, variable, test, result]) => {
                self.transform(range, variable, Some(test), result)
            }
            ("matches" | "find" | "findAll", [text, pattern]) => self.search(name, text, pattern),
            _ => functions::call(name, &self.each(arguments)?, self.budget),
        }
    }

    /// Each key and value of a map, or position and item of a list. With one variable, a macro takes
    /// the key or the item.
    fn iterations(
        &mut self,
        range: &'a Expression,
        variables: usize,
    ) -> Result<Vec<[Value; 2]>, Failure> {
        let all: Vec<_> = match self.evaluate(range)? {
            Value::Map(entries) => {
                entries.iter().map(|(key, value)| [key.clone(), value.clone()]).collect()
            }
            Value::List(items) if variables == 1 => {
                items.iter().map(|item| [item.clone(), Value::Null]).collect()
            }
            Value::List(items) => {
                (0..).zip(&*items).map(|(at, item)| [Value::Int(at), item.clone()]).collect()
            }
            _ => return Err(Failure::Unknown),
        };
        self.budget.spend(all.len())?;
        Ok(all)
    }

    fn with<T>(
        &mut self,
        names: &[&'a str],
        values: [Value; 2],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.variables.len();
        self.variables.extend(names.iter().copied().zip(values));
        let result = work(self);
        self.variables.truncate(outer);
        result
    }

    fn quantify(
        &mut self,
        name: &str,
        range: &'a Expression,
        variables: &[&'a str],
        test: &'a Expression,
    ) -> Outcome {
        let iterations = self.iterations(range, variables.len())?.into_iter();
        let outcomes =
            iterations.map(|values| self.with(variables, values, |own| own.condition(test)));
        match name {
            "all" | "exists" => decide(name == "exists", outcomes),
            _ => Ok(Value::Bool(
                outcomes.map(|holds| holds.map(usize::from)).sum::<Result<usize, _>>()? == 1,
            )),
        }
    }

    fn transform(
        &mut self,
        range: &'a Expression,
        variable: &'a Expression,
        test: Option<&'a Expression>,
        result: &'a Expression,
    ) -> Outcome {
        let Expression::Name(variable) = variable else { return Err(Failure::Unknown) };
        let mut results = Vec::new();
        for values in self.iterations(range, 1)? {
            self.with(&[variable], values, |own| {
                if test.map_or(Ok(true), |test| own.condition(test))? {
                    results.push(own.evaluate(result)?);
                }
                Ok(())
            })?;
        }
        Ok(Value::List(results.into()))
    }

    fn search(&mut self, name: &str, text: &'a Expression, pattern: &'a Expression) -> Outcome {
        let computed;
        let pattern = match pattern {
            Expression::Pattern(literal) => literal,
            _ => {
                let Value::String(source) = self.evaluate(pattern)? else {
                    return Err(Failure::Unknown);
                };
                self.budget.spend(COMPILE_COST)?;
                computed = Pattern::new(&source);
                &computed
            }
        };
        let (Value::String(text), Some(regex)) = (self.evaluate(text)?, pattern.regex()) else {
            return Err(Failure::Unknown);
        };
        self.budget.spend(text.len())?;
        let mut found = regex.find_iter(&text).map(|found| Value::string(found.as_str()));
        Ok(match name {
            "matches" => Value::Bool(regex.is_match(&text)),
            "find" => found.next().unwrap_or_else(|| Value::string("")),
            _ => Value::List(found.collect()),
        })
    }
}

/// `||` if `decisive` is true, and else `&&`. An operand that decides wins over any failure.
fn decide(decisive: bool, operands: impl Iterator<Item = Result<bool, Failure>>) -> Outcome {
    let mut outcome = Ok(Value::Bool(!decisive));
    for operand in operands {
        match operand {
            Ok(holds) if holds == decisive => return Ok(Value::Bool(decisive)),
            Err(failure) if outcome.is_ok() || failure == Failure::Unknown => {
                outcome = Err(failure)
            }
            _ => {}
        }
    }
    outcome
}

/// The name of a property, from the form that it has in an expression.
fn unescaped(name: &str) -> String {
    const ESCAPES: [(&str, &str); 4] =
        [("__dash__", "-"), ("__dot__", "."), ("__slash__", "/"), ("__underscores__", "__")];
    match name.strip_prefix("__").and_then(|name| name.strip_suffix("__")) {
        Some(keyword) if !keyword.contains('_') => keyword.to_owned(),
        _ => ESCAPES.iter().fold(name.to_owned(), |name, (escape, own)| name.replace(escape, own)),
    }
}

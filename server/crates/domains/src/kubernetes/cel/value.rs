//! The values of expressions.

use std::{cmp::Ordering, net::IpAddr, sync::Arc};

use crate::kubernetes::syntax::{Quantity, net::Cidr};

/// It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Null,
    Bool(bool),
    /// Signed or unsigned.
    Int(i128),
    Double(f64),
    String(Arc<str>),
    List(Arc<[Value]>),
    /// A map or an object.
    Map(Arc<[(Value, Value)]>),
    Optional(Option<Arc<Value>>),
    /// In nanoseconds.
    Duration(i128),
    Timestamp(i128),
    Quantity(Quantity),
    Ip(IpAddr),
    Cidr(Cidr),
    Url(Arc<str>),
    /// The name of a type, or of a format such as `dns1123Label`.
    Type(&'static str),
    /// A placeholder within a list or a map.
    Unknown,
}

impl Value {
    pub(crate) fn string(text: &str) -> Value {
        Value::String(text.into())
    }

    /// `None` if that cannot be told.
    pub(crate) fn equals(&self, other: &Value) -> Option<bool> {
        match (self, other) {
            (Value::Unknown, _) | (_, Value::Unknown) => None,
            (Value::Int(_), Value::Double(_)) | (Value::Double(_), Value::Int(_)) => {
                Some(self.compare(other) == Some(Ordering::Equal))
            }
            (Value::List(own), Value::List(others)) if own.len() == others.len() => {
                let in_order = all(own.iter().zip(&**others).map(|(a, b)| a.equals(b)));
                // The order does not count in a list of the type `set` or `map`.
                let may_be_permuted = || {
                    let digest = |items: &[Value]| {
                        items.iter().fold(0u64, |sum, item| sum.wrapping_add(item.digest()))
                    };
                    digest(own) == digest(others)
                };
                in_order.filter(|&is_equal| is_equal || !may_be_permuted())
            }
            (Value::Map(own), Value::Map(others)) if own.len() == others.len() => {
                let agrees =
                    |(position, (key, value)): (usize, &(Value, Value))| match &others[position] {
                        (other_key, other) if other_key == key => value.equals(other),
                        _ if others.iter().any(|(key, _)| *key == Value::Unknown) => None,
                        _ => other.get(key).map_or(Some(false), |other| value.equals(other)),
                    };
                all(own.iter().enumerate().map(agrees))
            }
            (Value::Optional(Some(own)), Value::Optional(Some(other))) => own.equals(other),
            _ => Some(self == other),
        }
    }

    pub(crate) fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            (Value::Int(a), Value::Int(b))
            | (Value::Duration(a), Value::Duration(b))
            | (Value::Timestamp(a), Value::Timestamp(b)) => Some(a.cmp(b)),
            (Value::Double(a), Value::Double(b)) => a.partial_cmp(b),
            (Value::Int(a), Value::Double(b)) => (*a as f64).partial_cmp(b),
            (Value::Double(a), Value::Int(b)) => a.partial_cmp(&(*b as f64)),
            (Value::String(a), Value::String(b)) => Some(a.cmp(b)),
            (Value::Bool(a), Value::Bool(b)) => Some(a.cmp(b)),
            (Value::Quantity(a), Value::Quantity(b)) => Some(a.cmp(b)),
            _ => None,
        }
    }

    /// The value at `key` in a map.
    pub(crate) fn get(&self, key: &Value) -> Option<&Value> {
        let Value::Map(entries) = self else { return None };
        entries.iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    /// A hash that equal values share, whatever the order of their items and entries.
    pub(crate) fn digest(&self) -> u64 {
        use std::hash::BuildHasher;
        let state = foldhash::quality::FixedState::default();
        match self {
            Value::String(text) => state.hash_one(text),
            Value::Int(integer) => state.hash_one((*integer as f64).to_bits()),
            Value::Double(double) => state.hash_one(double.to_bits()),
            Value::Bool(boolean) => state.hash_one(boolean),
            Value::List(items) => items.iter().map(Value::digest).fold(1, u64::wrapping_add),
            Value::Map(entries) => entries
                .iter()
                .map(|(key, value)| state.hash_one((key.digest(), value.digest())))
                .fold(2, u64::wrapping_add),
            _ => 0,
        }
    }

    /// About how many steps it takes to read all of the value. Counting stops past `limit`.
    pub(super) fn weight(&self, limit: usize) -> usize {
        let add = |sum: usize, value: &Value| match limit.checked_sub(sum) {
            Some(left) => Ok(sum + value.weight(left)),
            None => Err(sum),
        };
        let (Ok(weight) | Err(weight)) = match self {
            Value::String(text) | Value::Url(text) => Ok(1 + text.len() / 16),
            Value::List(items) => items.iter().try_fold(1, add),
            // Comparing maps looks up each key.
            Value::Map(entries) => {
                let mut parts = entries.iter().flat_map(|(key, value)| [key, value]);
                parts.try_fold(1 + entries.len().pow(2) / 16, add)
            }
            Value::Optional(Some(inner)) => add(1, inner),
            _ => Ok(1),
        };
        weight
    }
}

/// Three-valued "and".
pub(super) fn all(outcomes: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for outcome in outcomes {
        match outcome {
            Some(false) => return outcome,
            None => result = None,
            Some(true) => {}
        }
    }
    result
}

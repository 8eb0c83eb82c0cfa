//! The operators and functions: the standard ones, and those that Kubernetes adds.
//!
//! A call that is not listed, or that would be an error, gives `None`.

use std::{net::IpAddr, sync::Arc};

use super::{
    Budget, Failure, Outcome,
    Value::{self, Bool, Double, Duration, Int, List, Map, Optional, String as Text, Timestamp},
    value::all,
};
use crate::kubernetes::syntax::{self, Quantity, Syntax, net::Cidr, time};

/// The named formats, as in `format.dns1123Label()`.
static FORMATS: [(&str, &Syntax); 6] = [
    ("format.dns1123Label", &syntax::DNS_LABEL),
    ("format.dns1123Subdomain", &syntax::DNS_SUBDOMAIN),
    ("format.dns1035Label", &syntax::IDENTIFIER),
    ("format.qualifiedName", &syntax::QUALIFIED_NAME),
    ("format.labelValue", &syntax::LABEL_VALUE),
    ("format.datetime", &syntax::DATE_TIME),
];

pub(super) fn call(name: &str, arguments: &[Value], budget: &mut Budget) -> Outcome {
    // Each call pays in advance for what it reads, and for what it can build.
    let len = |value: &Value| match value {
        List(items) => items.len(),
        Text(text) => text.len(),
        _ => 1,
    };
    let repeats = match (name, arguments) {
        ("size", [List(_) | Map(_)]) => 0,
        ("distinct" | "join" | "replace", [first, ..]) => 1 + len(first),
        (_, [first, _]) if name.starts_with("sets.") => 1 + len(first),
        ("split", _) => 16,
        _ => 1,
    };
    for argument in arguments.iter().cycle().take(repeats * arguments.len()) {
        budget.spend_on(argument)?;
    }
    let libraries = [operator, conversion, string, collection, quantity, address];
    let parses =
        matches!(name, "int" | "duration" | "timestamp" | "quantity" | "ip" | "cidr" | "url");
    let failure = if parses && matches!(arguments, [Text(_)]) {
        Failure::Malformed
    } else {
        Failure::Unknown
    };
    libraries.iter().find_map(|library| library(name, arguments)).ok_or(failure)
}

fn operator(name: &str, arguments: &[Value]) -> Option<Value> {
    Some(match (name, arguments) {
        ("!", [Bool(a)]) => Bool(!a),
        ("==", [a, b]) => Bool(a.equals(b)?),
        ("!=", [a, b]) => Bool(!a.equals(b)?),
        ("<" | "isLessThan", [a, b]) => Bool(a.compare(b)?.is_lt()),
        (">" | "isGreaterThan", [a, b]) => Bool(a.compare(b)?.is_gt()),
        ("<=", [a, b]) => Bool(a.compare(b)?.is_le()),
        (">=", [a, b]) => Bool(a.compare(b)?.is_ge()),
        ("compareTo", [a, b]) => Int(a.compare(b)? as i128),
        ("in", [item, List(items)]) => Bool(contains(items.iter(), item)?),
        ("in", [key, Map(entries)]) => Bool(contains(entries.iter().map(|(key, _)| key), key)?),
        ("-", [Int(a)]) => Int(-a),
        ("-", [Double(a)]) => Double(-a),
        ("+", [Int(a), Int(b)]) => integer(a.checked_add(*b))?,
        ("-", [Int(a), Int(b)]) => integer(a.checked_sub(*b))?,
        ("*", [Int(a), Int(b)]) => integer(a.checked_mul(*b))?,
        ("/", [Int(a), Int(b)]) => integer(a.checked_div(*b))?,
        ("%", [Int(a), Int(b)]) => integer(a.checked_rem(*b))?,
        ("+", [Double(a), Double(b)]) => Double(a + b),
        ("-", [Double(a), Double(b)]) => Double(a - b),
        ("*", [Double(a), Double(b)]) => Double(a * b),
        ("/", [Double(a), Double(b)]) => Double(a / b),
        ("+", [Text(a), Text(b)]) => Text([&**a, b].concat().into()),
        ("+", [List(a), List(b)]) => List([&**a, b].concat().into()),
        ("+", [Duration(a), Duration(b)]) => Duration(a.checked_add(*b)?),
        ("+", [Timestamp(a), Duration(b)] | [Duration(b), Timestamp(a)]) => {
            Timestamp(a.checked_add(*b)?)
        }
        ("-", [Timestamp(a), Duration(b)]) => Timestamp(a.checked_sub(*b)?),
        ("-", [Duration(a), Duration(b)] | [Timestamp(a), Timestamp(b)]) => {
            Duration(a.checked_sub(*b)?)
        }
        ("math.greatest", [a, b]) => if a.compare(b)?.is_ge() { a } else { b }.clone(),
        ("math.least", [a, b]) => if a.compare(b)?.is_le() { a } else { b }.clone(),
        _ => return None,
    })
}

fn conversion(name: &str, arguments: &[Value]) -> Option<Value> {
    const SECOND: i128 = 1_000_000_000;
    Some(match (name, arguments) {
        ("dyn", [same]) | ("int" | "uint", [same @ Int(_)]) | ("double", [same @ Double(_)]) => {
            same.clone()
        }
        ("string", [same @ Text(_)]) | ("duration", [same @ Duration(_)]) => same.clone(),
        ("int" | "uint", [Double(number)]) => integer(Some(*number as i128))?,
        ("int" | "uint", [Text(text)]) => integer(text.parse().ok())?,
        ("double", [Int(number)]) => Double(*number as f64),
        ("double", [Text(text)]) => Double(text.parse().ok()?),
        ("string", [Int(number)]) => Text(number.to_string().into()),
        ("string", [Bool(boolean)]) => Text(boolean.to_string().into()),
        ("string", [Double(number)]) if (1e-4..1e6).contains(&number.abs()) => {
            Text(number.to_string().into())
        }
        ("duration", [Text(text)]) => Duration(time::duration(text)?),
        ("timestamp", [Text(text)]) => Timestamp(time::date_time(text)?),
        ("getSeconds", [Duration(nanos)]) => Int(nanos / SECOND),
        ("getMinutes", [Duration(nanos)]) => Int(nanos / SECOND / 60),
        ("getHours", [Duration(nanos)]) => Int(nanos / SECOND / 3600),
        ("type", [Bool(_)]) => Value::Type("bool"),
        ("type", [Int(_)]) => Value::Type("int"),
        ("type", [Double(_)]) => Value::Type("double"),
        ("type", [Text(_)]) => Value::Type("string"),
        ("type", [List(_)]) => Value::Type("list"),
        ("optional.of", [value]) => Optional(Some(Arc::new(value.clone()))),
        ("optional.none", []) => Optional(None),
        ("hasValue", [Optional(None)]) => Bool(false),
        ("hasValue", [Optional(Some(inner))])
            if !matches!(**inner, Value::Null | Value::Unknown) =>
        {
            Bool(true)
        }
        ("value", [Optional(inner)]) => inner.as_deref()?.clone(),
        _ => return None,
    })
}

fn string(name: &str, arguments: &[Value]) -> Option<Value> {
    let chars = |text: &str| text.chars().count() as i128;
    let position =
        |text: &str, found: Option<usize>| Int(found.map_or(-1, |at| chars(&text[..at])));
    let slice = |text: &str, start: i128, end: i128| {
        let part = text.chars().take(end as usize).skip(start as usize);
        (0 <= start && start <= end && end <= chars(text))
            .then(|| Text(part.collect::<String>().into()))
    };
    Some(match (name, arguments) {
        ("size", [Text(text)]) => Int(chars(text)),
        ("contains", [Text(text), Text(part)]) => Bool(text.contains(&**part)),
        ("startsWith", [Text(text), Text(part)]) => Bool(text.starts_with(&**part)),
        ("endsWith", [Text(text), Text(part)]) => Bool(text.ends_with(&**part)),
        ("indexOf", [Text(text), Text(part)]) => position(text, text.find(&**part)),
        ("lastIndexOf", [Text(text), Text(part)]) => position(text, text.rfind(&**part)),
        ("lowerAscii", [Text(text)]) => Text(text.to_ascii_lowercase().into()),
        ("upperAscii", [Text(text)]) => Text(text.to_ascii_uppercase().into()),
        ("trim", [Text(text)]) => Value::string(text.trim()),
        ("replace", [Text(text), Text(old), Text(new)]) => Text(text.replace(&**old, new).into()),
        ("charAt", [Text(text), Int(at)]) => slice(text, *at, chars(text).min(at.checked_add(1)?))?,
        ("substring", [Text(text), Int(start)]) => slice(text, *start, chars(text))?,
        ("substring", [Text(text), Int(start), Int(end)]) => slice(text, *start, *end)?,
        ("split", [Text(text), Text(by)]) if !by.is_empty() => {
            List(text.split(&**by).map(Value::string).collect())
        }
        ("split", [Text(text), Text(by), Int(most @ 0..)]) if !by.is_empty() => {
            List(text.splitn(*most as usize, &**by).map(Value::string).collect())
        }
        ("join", [List(items)]) => join(items, "")?,
        ("join", [List(items), Text(separator)]) => join(items, separator)?,
        ("format", [Text(template), List(values)]) => format(template, values)?,
        ("validate", [Value::Type(format), Text(text)]) => {
            let (_, syntax) = FORMATS.iter().find(|(own, _)| own == format)?;
            let problems =
                || Arc::new(List([Text(format!("expected {}", syntax.expected).into())].into()));
            Optional((!(syntax.accepts)(text)).then(problems))
        }
        (_, []) => Value::Type(FORMATS.iter().find(|(own, _)| *own == name)?.0),
        _ => return None,
    })
}

fn collection(name: &str, arguments: &[Value]) -> Option<Value> {
    let has_all =
        |set: &[Value], items: &[Value]| all(items.iter().map(|item| contains(set.iter(), item)));
    let extreme = |items: &[Value], wanted| {
        let pick = |best, item: &'_ Value| {
            Some(if item.compare(&best)? == wanted { item.clone() } else { best })
        };
        items.iter().try_fold(items.first()?.clone(), pick)
    };
    Some(match (name, arguments) {
        ("size", [List(items)]) => Int(items.len() as i128),
        ("size", [Map(entries)]) => Int(entries.len() as i128),
        ("isSorted", [List(items)]) => {
            Bool(all(items.windows(2).map(|pair| Some(pair[0].compare(&pair[1])?.is_le())))?)
        }
        ("sum", [List(items)]) => match items.split_first() {
            Some((first, rest)) => {
                let is_number = |value: &Value| matches!(value, Int(_) | Double(_) | Duration(_));
                let add = |sum, item: &Value| operator("+", &[sum, item.clone()]).filter(is_number);
                rest.iter().try_fold(first.clone(), add)?
            }
            None => Int(0),
        },
        ("min", [List(items)]) => extreme(items, std::cmp::Ordering::Less)?,
        ("max", [List(items)]) => extreme(items, std::cmp::Ordering::Greater)?,
        ("indexOf", [List(items), wanted]) => {
            let equal = items.iter().map(|item| item.equals(wanted)).collect::<Option<Vec<_>>>()?;
            Int(equal.iter().position(|&is_equal| is_equal).map_or(-1, |at| at as i128))
        }
        ("distinct", [List(items)]) => {
            let mut kept = Vec::new();
            for item in items.iter() {
                kept.extend((!contains(kept.iter(), item)?).then(|| item.clone()));
            }
            List(kept.into())
        }
        ("sets.contains", [List(a), List(b)]) => Bool(has_all(a, b)?),
        ("sets.equivalent", [List(a), List(b)]) => Bool(has_all(a, b)? && has_all(b, a)?),
        ("sets.intersects", [List(a), List(b)]) => {
            Bool(!all(b.iter().map(|item| Some(!contains(a.iter(), item)?)))?)
        }
        _ => return None,
    })
}

fn quantity(name: &str, arguments: &[Value]) -> Option<Value> {
    let amount = |value: &Value| match *value {
        Value::Quantity(amount) => Some(amount),
        Int(integer) => Some(Quantity::from_integer(integer)),
        _ => None,
    };
    Some(match (name, arguments) {
        ("isQuantity", [Text(text)]) => Bool(Quantity::parse(text).is_some()),
        ("quantity", [Text(text)]) => Value::Quantity(Quantity::parse(text)?),
        ("sign", [Value::Quantity(own)]) => Int(own.cmp(&Quantity::default()) as i128),
        ("asInteger", [Value::Quantity(own)]) => integer(own.to_integer())?,
        ("asApproximateFloat", [Value::Quantity(own)]) => Double(own.to_float()),
        ("add", [Value::Quantity(own), other]) => Value::Quantity(own.plus(amount(other)?)),
        ("sub", [Value::Quantity(own), other]) => Value::Quantity(own.minus(amount(other)?)),
        _ => return None,
    })
}

/// These functions take no leading zeros, and no IPv4 address within an IPv6 one.
fn address(name: &str, arguments: &[Value]) -> Option<Value> {
    let ip = |text: &str| text.parse::<IpAddr>().ok().filter(|ip| ip.to_canonical() == *ip);
    let cidr = |text: &str| ip(text.split_once('/')?.0).and(Cidr::parse(text));
    let authority = |url: &str| {
        let rest = url.split_once("://")?.1.split(['/', '?', '#']).next()?;
        Some(rest.rsplit('@').next()?.to_owned()).filter(|host| !host.contains('['))
    };
    Some(match (name, arguments) {
        ("isIP", [Text(text)]) => Bool(ip(text).is_some()),
        ("ip", [Text(text)]) => Value::Ip(ip(text)?),
        ("ip", [Value::Cidr(range)]) => Value::Ip(range.address),
        ("family", [Value::Ip(own)]) => Int(if own.is_ipv4() { 4 } else { 6 }),
        ("isLoopback", [Value::Ip(own)]) => Bool(own.is_loopback()),
        ("isUnspecified", [Value::Ip(own)]) => Bool(own.is_unspecified()),
        ("isCIDR", [Text(text)]) => Bool(cidr(text).is_some()),
        ("cidr", [Text(text)]) => Value::Cidr(cidr(text)?),
        ("prefixLength", [Value::Cidr(range)]) => Int(range.prefix_len.into()),
        ("containsIP", [Value::Cidr(range), Value::Ip(other)]) => Bool(range.contains(*other)),
        ("containsIP", [Value::Cidr(range), Text(other)]) => Bool(range.contains(ip(other)?)),
        ("isURL", [Text(text)]) => Bool(syntax::net::is_uri(text)),
        ("url", [Text(text)]) if syntax::net::is_uri(text) => Value::Url(text.clone()),
        ("getScheme", [Value::Url(url)]) => {
            Text(url.split([':', '/']).next()?.to_lowercase().into())
        }
        ("getHost", [Value::Url(url)]) => Text(authority(url)?.into()),
        ("getHostname", [Value::Url(url)]) => Value::string(authority(url)?.split(':').next()?),
        ("getPort", [Value::Url(url)]) => {
            Value::string(authority(url)?.split_once(':').map_or("", |(_, port)| port))
        }
        _ => return None,
    })
}

/// `None` if the result overflows.
fn integer(result: Option<i128>) -> Option<Value> {
    result.filter(|&integer| i64::try_from(integer).is_ok()).map(Int)
}

fn contains<'a>(items: impl Iterator<Item = &'a Value>, wanted: &Value) -> Option<bool> {
    Some(!all(items.map(|item| Some(!item.equals(wanted)?)))?)
}

fn join(items: &[Value], separator: &str) -> Option<Value> {
    let texts = items.iter().map(|item| if let Text(text) = item { Some(&**text) } else { None });
    Some(Text(texts.collect::<Option<Vec<_>>>()?.join(separator).into()))
}

/// Fills in `%s` and `%d`.
fn format(template: &str, values: &[Value]) -> Option<Value> {
    let (mut pieces, mut values) = (template.split('%'), values.iter());
    let mut text = pieces.next()?.to_owned();
    for piece in pieces {
        let Text(value) = conversion("string", std::slice::from_ref(values.next()?))? else {
            return None;
        };
        text.extend([&value, piece.strip_prefix(['s', 'd'])?]);
    }
    Some(Text(text.into()))
}

//! The types of plain scalars in YAML 1.1.

use semi_index::Cursor;
use serde_json::{Number, Value};

/// Returns true if `document` has the directive `%YAML 1.1`.
pub(crate) fn is_declared(document: Cursor<'_>) -> bool {
    let head = document.first_child().map_or(0, |root| root.start() - document.start());
    let is_directive = |line: &str| line.split_whitespace().take(2).eq(["%YAML", "1.1"]);
    head >= "%YAML 1.1\n---".len()
        && document
            .raw_value()
            .get(..head)
            .is_some_and(|head| String::from_utf8_lossy(head).lines().any(is_directive))
}

/// The value of a plain scalar, or `None` for a string. As in most loaders, a lone `y` or `n` is a
/// string.
pub(crate) fn typed(text: &str) -> Option<Value> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::Null),
        "true" | "True" | "TRUE" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => Some(true.into()),
        "false" | "False" | "FALSE" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => {
            Some(false.into())
        }
        _ => number(text).map(Value::Number),
    }
}

fn number(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let digits = unsigned.replace('_', "");
    let whole = |digits: &str, radix| {
        u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+')).map(i128::from)
    };
    let magnitude = match digits.as_bytes() {
        [b'0', b'x', ..] => whole(&digits[2..], 16)?,
        [b'0', b'b', ..] => whole(&digits[2..], 2)?,
        _ if digits.contains('.') => {
            return Number::from_f64(f64::from(sign) * digits.parse::<f64>().ok()?);
        }
        [b'0', ..] => whole(&digits, 8)?,
        // With colons, the number is in base 60.
        _ => {
            let mut places = digits.split(':');
            let first = whole(places.next()?, 10)?;
            places.try_fold(first, |sum, place| {
                let place = whole(place, 10).filter(|&value| value < 60 && place.len() <= 2)?;
                sum.checked_mul(60)?.checked_add(place)
            })?
        }
    };
    Number::from_i128(i128::from(sign) * magnitude)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn scalars_have_their_older_types() {
        let texts = ["Off", "010", "-1_000", "0b11", "1:30", "1.5e+2", "0o10", "1e3", "80:80", "y"];
        assert_eq!(
            json!(texts.map(|text| typed(text).unwrap_or("string".into()))),
            json!([false, 8, -1000, 3, 90, 150.0, "string", "string", "string", "string"])
        );
    }
}

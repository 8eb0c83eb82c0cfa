//! The types that go-yaml gives to scalars. They are close to those of YAML 1.1.

use super::Type;

/// The type of a scalar that is written as `raw`.
#[inline]
pub(super) fn type_of(raw: &str) -> Type {
    match raw.as_bytes() {
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => number_type(raw),
        [_, _, _, _, _, _, ..] => Type::String,
        b"" | b"~" | b"null" | b"Null" | b"NULL" => Type::Null,
        _ if boolean(raw).is_some() => Type::Boolean,
        _ => Type::String,
    }
}

/// Whether a tag is for another tool, which replaces its node.
pub(super) fn is_custom_tag(tag: &str) -> bool {
    !tag.starts_with("!!") && tag != "!"
}

#[inline]
pub(super) fn boolean(text: &str) -> Option<bool> {
    match text {
        "true" | "True" | "TRUE" | "y" | "Y" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => {
            Some(true)
        }
        "false" | "False" | "FALSE" | "n" | "N" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => {
            Some(false)
        }
        _ => None,
    }
}

/// The value of a whole number, also one that is written as `1.0` or `1e3`.
pub(super) fn integer(text: &str) -> Option<i128> {
    // From 1e21 on, Go writes an exponent into the JSON.
    let from_float = || float(text).filter(|float| float.fract() == 0.0 && float.abs() < 1e21);
    integer_literal(text).or_else(|| Some(from_float()? as i128))
}

pub(super) fn float(text: &str) -> Option<f64> {
    match text.trim_start_matches(['+', '-']) {
        ".inf" | ".Inf" | ".INF" if text.starts_with('-') => Some(f64::NEG_INFINITY),
        ".inf" | ".Inf" | ".INF" => Some(f64::INFINITY),
        ".nan" | ".NaN" | ".NAN" if text.starts_with('.') => Some(f64::NAN),
        _ if text.starts_with("._") => None,
        _ if !text.bytes().all(|byte| byte.is_ascii_digit() || b"+-._eE".contains(&byte)) => None,
        _ => without_underscores(text).parse().ok().filter(|float: &f64| float.is_finite()),
    }
}

fn number_type(raw: &str) -> Type {
    if integer(raw).is_some() {
        Type::Integer
    } else if float(raw).is_some() {
        Type::Float
    } else {
        Type::String
    }
}

/// An integer as Go writes it, so a leading `0` means octal.
fn integer_literal(text: &str) -> Option<i128> {
    let text = without_underscores(text);
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
        [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
        [b'0', ..] => (8, unsigned),
        _ => (10, unsigned),
    };
    let magnitude = u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    Some(if text.starts_with('-') { -i128::from(magnitude) } else { magnitude.into() })
}

fn without_underscores(text: &str) -> std::borrow::Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scalars_have_the_types_that_kubectl_gives_them() {
        let cases = [
            (Type::Boolean, "yes y N Off TRUE"),
            (Type::Null, "~ null NULL"),
            (Type::Integer, "1_000 0644 089 0x1F 0b11 0o17 1.0 1e3 -5 +5 1. 12345e2"),
            (Type::Float, "0.5 .5 1e-3 1_0.5 .inf 1e30"),
            (Type::String, "yEs nULL 1:30 1.2.3 2001-01-01 0x 1e 12345e789 - . 128Mi 'no' _1 ._5"),
        ];
        for (ty, words) in cases {
            words.split(' ').for_each(|word| assert_eq!(type_of(word), ty, "{word}"));
        }
        let values = ["0644", "089", "1_000", "-0x10", "1e3"].map(integer);
        assert_eq!(values, [420, 89, 1000, -16, 1000].map(Some));
    }
}

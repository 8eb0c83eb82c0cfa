use base::{Rule, rule::Example};

use super::ambiguous_boolean::{PLAIN_SCALARS, offer_quotes};

pub static RULE: Rule = Rule {
    name: "ambiguous-number",
    group: "YAML 1.1 and 1.2",
    severity: None,
    explanation: "\
        YAML 1.1 and 1.2 disagree on leading zeros (`0755`), base 60 (`1:30`), underscores \
        (`1_000`), `0b11`, `0o17`, and exponents without a point and a sign (`1e3`). The quick \
        fix adds quotes.",
    example: Example::yaml(
        "ports: [22:22]\n",
        r#"
ports: ["22:22"]
"#,
    ),
    checks: &[&PLAIN_SCALARS],
    review: Some(offer_quotes),
    ..Rule::DEFAULT
};

pub(crate) fn is_octal(digits: &[u8]) -> bool {
    !digits.is_empty() && digits.iter().all(|digit| matches!(digit, b'0'..=b'7'))
}

/// What YAML 1.1 and YAML 1.2 make of the plain scalar `text`, if they differ.
pub(super) fn readings(text: &str) -> Option<(&'static str, &'static str)> {
    let text = text.strip_prefix(['-', '+']).unwrap_or(text);
    let only =
        |text: &str, allowed: &str| !text.is_empty() && text.chars().all(|c| allowed.contains(c));
    let is_decimal = |text: &str| only(text, "0123456789");
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let is_base_60 = text.split_once(':').is_some_and(|(first, rest)| {
        let (rest, fraction) =
            rest.split_once('.').map_or((rest, None), |(rest, fraction)| (rest, Some(fraction)));
        let is_sixtieth = |part: &str| {
            part.len() <= 2 && is_decimal(part) && part.parse().is_ok_and(|part: u8| part < 60)
        };
        is_decimal(first)
            && rest.split(':').all(is_sixtieth)
            && fraction.map_or(!first.starts_with('0'), is_decimal)
    });
    let is_bare_exponent = text.split_once(['e', 'E']).is_some_and(|(mantissa, exponent)| {
        text.parse::<f64>().is_ok() && !(mantissa.contains('.') && exponent.starts_with(['-', '+']))
    });
    match text.split_at_checked(2) {
        Some(("0o", digits)) if is_octal(digits.as_bytes()) => {
            Some(("a string", "an octal number"))
        }
        Some(("0b", digits)) if only(digits, "01_") => Some(("a binary number", "a string")),
        _ if text.starts_with('0')
            && is_decimal(text)
            && text.parse().is_ok_and(|value: u128| value > 7) =>
        {
            Some((
                if is_octal(text.as_bytes()) { "an octal number" } else { "a string" },
                "a decimal number",
            ))
        }
        _ if text.contains('_') && only(text, "0123456789_.") && text.matches('.').count() < 2 => {
            Some(("a number", "a string"))
        }
        _ if is_base_60 => Some(("a number in base 60", "a string")),
        _ if is_bare_exponent => Some(("a string", "a number")),
        _ => None,
    }
}

//! `ambiguous-boolean` and `ambiguous-number`: plain scalars that YAML 1.1 and 1.2 read differently.

use semi_index::Event;

use crate::analysis::findings::{Finding, Rule};

const MAX_LENGTH: usize = 40;

pub(crate) fn check(scalar: &Event<'_>) -> Option<Finding> {
    let text = str::from_utf8(scalar.text()).ok().filter(|text| text.len() <= MAX_LENGTH)?;
    let (rule, old, new) = match text {
        "y" | "Y" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => {
            (Rule::AmbiguousBoolean, "true", "a string")
        }
        "n" | "N" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => {
            (Rule::AmbiguousBoolean, "false", "a string")
        }
        _ => number(text.strip_prefix(['-', '+']).unwrap_or(text))
            .map(|(old, new)| (Rule::AmbiguousNumber, old, new))?,
    };
    let message = format!(
        "`{text}` is {old} in YAML 1.1 but {new} in YAML 1.2; expected quotes, or a form that both read alike"
    );
    Some(Finding::new(rule, scalar.range(), message))
}

/// What each version makes of `text`, if they differ.
fn number(text: &str) -> Option<(&'static str, &'static str)> {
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
        Some(("0o", digits)) if only(digits, "01234567") => Some(("a string", "an octal number")),
        Some(("0b", digits)) if only(digits, "01_") => Some(("a binary number", "a string")),
        _ if text.starts_with('0')
            && is_decimal(text)
            && text.parse().is_ok_and(|value: u128| value > 7) =>
        {
            Some((
                if only(text, "01234567") { "an octal number" } else { "a string" },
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

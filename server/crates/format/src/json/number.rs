//! How a JSON number is spelled.

use crate::output::Output;

/// More digits than this do not survive in a double, so a reader may keep the number as text.
const MAX_DIGITS: usize = 17;

pub(super) fn is_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'-' | b'0'..=b'9', ..])
}

/// Writes `number` with a lowercase `e`, and without the zeros and the `+` that say nothing. An
/// integer, and a number that a double cannot hold, stay as they are.
pub(super) fn write(number: &str, out: &mut Output) {
    let (mantissa, exponent) = match number.bytes().position(|byte| byte | 0x20 == b'e') {
        Some(at) => (&number[..at], Some(&number[at + 1..])),
        None if number.ends_with('0') => (number, None),
        None => return out.push(number),
    };
    let short = match mantissa.find('.') {
        Some(point) => &mantissa[..mantissa.trim_end_matches('0').len().max(point + 2)],
        None => mantissa,
    };
    let power = exponent.map(|exponent| exponent.trim_start_matches(['+', '-', '0']));
    let digits = short.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit);
    // Without its exponent, `1e0` would become an integer.
    let is_exact = |power: &str| power.parse::<u32>().is_ok_and(|power| power <= 308);
    if digits.count() > MAX_DIGITS || !power.is_none_or(is_exact) {
        return out.push(number);
    }
    out.push(short);
    if let (Some(exponent), Some(power)) = (exponent, power) {
        out.push(if exponent.starts_with('-') { "e-" } else { "e" });
        out.push(power);
    }
}

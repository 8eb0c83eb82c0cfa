//! Amounts such as `100m` and `64Mi`.

const NANOS: i128 = 1_000_000_000;
const SUFFIXES: [(&str, i32, u32); 16] = [
    ("", 0, 0),
    ("m", -3, 0),
    ("Ki", 0, 10),
    ("Mi", 0, 20),
    ("Gi", 0, 30),
    ("Ti", 0, 40),
    ("Pi", 0, 50),
    ("Ei", 0, 60),
    ("k", 3, 0),
    ("M", 6, 0),
    ("G", 9, 0),
    ("T", 12, 0),
    ("P", 15, 0),
    ("E", 18, 0),
    ("u", -6, 0),
    ("n", -9, 0),
];

/// In billionths, the API server's finest unit. Huge amounts saturate, as they do there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Quantity(i128);

impl Quantity {
    pub(crate) fn parse(text: &str) -> Option<Quantity> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (number, suffix) = split_number(unsigned);
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let (mut exponent, shift) = match SUFFIXES.iter().find(|(name, ..)| *name == suffix) {
            _ if text.is_empty() || fraction.contains('.') => return None,
            Some(&(_, exponent, shift)) => (exponent, shift),
            None => (suffix.strip_prefix(['e', 'E'])?.parse::<i32>().ok()?.clamp(-99, 99), 0),
        };
        let fraction = &fraction[..fraction.len().min(12)];
        exponent += 9 - fraction.len() as i32;
        let digits = whole.bytes().chain(fraction.bytes());
        let mantissa = digits
            .fold(0u128, |sum, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()))
            .saturating_mul(1 << shift);
        let power = 10u128.saturating_pow(exponent.unsigned_abs());
        let nanos =
            if exponent < 0 { mantissa.div_ceil(power) } else { mantissa.saturating_mul(power) };
        let nanos = i128::try_from(nanos).unwrap_or(i128::MAX);
        Some(Quantity(if text.starts_with('-') { -nanos } else { nanos }))
    }

    /// The quantity that was likely meant by `text`, such as `128Mi` for `128MiB`.
    pub(crate) fn respelt(text: &str) -> Option<String> {
        let (number, suffix) = split_number(text);
        let suffix = suffix.trim().to_uppercase();
        let meant = match suffix.strip_suffix('B').unwrap_or(&suffix).as_bytes() {
            b"K" => "k".to_owned(),
            &[unit @ (b'M' | b'G' | b'T' | b'P')] => char::from(unit).to_string(),
            &[unit @ (b'K' | b'M' | b'G' | b'T' | b'P'), b'I'] => format!("{}i", char::from(unit)),
            _ => return None,
        };
        // In `100 m`, the unit may be either a thousandth or a million.
        let is_ambiguous = suffix == "M";
        Some(format!("{number}{meant}"))
            .filter(|meant| !number.is_empty() && !is_ambiguous && Quantity::parse(meant).is_some())
    }

    pub(crate) fn from_integer(integer: i128) -> Quantity {
        Quantity(integer.saturating_mul(NANOS))
    }

    /// `None` if the quantity has a fraction.
    pub(crate) fn to_integer(self) -> Option<i128> {
        (self.0 % NANOS == 0).then_some(self.0 / NANOS)
    }

    pub(crate) fn to_float(self) -> f64 {
        self.0 as f64 / NANOS as f64
    }

    pub(crate) fn plus(self, other: Quantity) -> Quantity {
        Quantity(self.0.saturating_add(other.0))
    }

    pub(crate) fn minus(self, other: Quantity) -> Quantity {
        Quantity(self.0.saturating_sub(other.0))
    }
}

fn split_number(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_amounts_compare_equal() {
        for (a, b) in [("100m", "0.1"), ("1Ki", "1024"), ("1.5Gi", "1536Mi"), ("1e3", "1k")] {
            assert_eq!(Quantity::parse(a).unwrap(), Quantity::parse(b).unwrap());
        }
        assert!(Quantity::parse("1G") < Quantity::parse("1Gi"));
        assert!(Quantity::parse("-1n") < Some(Quantity::default()));
        assert!(Quantity::parse("9e99999") > Quantity::parse("8Ei"));
    }

    #[test]
    fn wrong_units_are_respelt() {
        let cases =
            [("128MB", "128M"), ("64MiB", "64Mi"), ("1gi", "1Gi"), ("2K", "2k"), ("1 Gi", "1Gi")];
        for (wrong, meant) in cases {
            assert_eq!(Quantity::parse(wrong), None);
            assert_eq!(Quantity::respelt(wrong).unwrap(), meant);
        }
        for wrong in ["", "1.2.3", "lots", "100 m", "1e"] {
            assert_eq!((Quantity::parse(wrong), Quantity::respelt(wrong)), (None, None), "{wrong}");
        }
    }
}

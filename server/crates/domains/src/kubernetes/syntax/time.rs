//! Dates, durations and cron schedules, as Go's libraries read them.

const DESCRIPTORS: [&str; 7] =
    ["@yearly", "@annually", "@monthly", "@weekly", "@daily", "@midnight", "@hourly"];

/// The bounds of each field of a schedule, and the names of its values from the lower bound on.
const FIELDS: [(u32, u32, &str); 5] = [
    (0, 59, ""),
    (0, 23, ""),
    (1, 31, ""),
    (1, 12, "jan feb mar apr may jun jul aug sep oct nov dec"),
    (0, 6, "sun mon tue wed thu fri sat"),
];

const SECOND: i128 = 1_000_000_000;

pub(super) fn is_schedule(text: &str) -> bool {
    if let Some(interval) = text.strip_prefix("@every ") {
        return duration(interval).is_some();
    }
    let fields = text.split_whitespace();
    DESCRIPTORS.contains(&text)
        || fields.clone().count() == FIELDS.len()
            && fields.zip(FIELDS).all(|(field, bounds)| {
                field.split(',').all(|range| range.is_empty() || is_range(range, bounds))
            })
}

fn is_range(text: &str, (min, max, names): (u32, u32, &str)) -> bool {
    let value = |word: &str| {
        let named = names.split_whitespace().position(|name| name.eq_ignore_ascii_case(word));
        named.map(|position| min + position as u32).or(word.parse().ok())
    };
    let (range, step) = text.split_once('/').unwrap_or((text, "1"));
    let (low, high) = range.split_once('-').unwrap_or((range, range));
    let is_within = matches!(low, "*" | "?")
        || value(low)
            .zip(value(high))
            .is_some_and(|(low, high)| min <= low && low <= high && high <= max);
    is_within && step.parse().is_ok_and(|step: u32| step > 0)
}

/// A duration such as `1h30m`, in nanoseconds.
pub(crate) fn duration(text: &str) -> Option<i128> {
    let mut rest = text.strip_prefix(['+', '-']).unwrap_or(text);
    if rest == "0" {
        return Some(0);
    }
    let is_numeric = |c: char| c.is_ascii_digit() || c == '.';
    let mut total = 0.0;
    loop {
        let (number, tail) = rest.split_at(rest.find(|c| !is_numeric(c))?);
        let (unit, tail) = tail.split_at(tail.find(is_numeric).unwrap_or(tail.len()));
        let nanos = match unit {
            "ns" => 1e0,
            "us" | "µs" | "μs" => 1e3,
            "ms" => 1e6,
            "s" => 1e9,
            "m" => 60e9,
            "h" => 3600e9,
            _ => return None,
        };
        total += (number.parse::<f64>().ok()? * nanos).round();
        rest = tail;
        if rest.is_empty() {
            let signed = if text.starts_with('-') { -total } else { total };
            return (total < i64::MAX as f64).then_some(signed as i128);
        }
    }
}

/// The start of a day such as `2024-02-29`, in nanoseconds since the year 0.
pub(crate) fn date(text: &str) -> Option<i128> {
    let [year, month, day] = numbers(text, '-', [4, 2, 2])?;
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let lengths = [31, 28 + i128::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (length, earlier) = lengths.get(..month as usize)?.split_last()?;
    let leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
    let days = year * 365 + leap_days + earlier.iter().sum::<i128>() + day - 1;
    (1..=*length).contains(&day).then_some(days * 86_400 * SECOND)
}

/// An instant as in RFC 3339, in nanoseconds since the year 0.
pub(crate) fn date_time(text: &str) -> Option<i128> {
    let (day, time) = text.split_once(['T', 't'])?;
    let (clock, zone) = time.split_at(time.find(['Z', 'z', '+', '-'])?);
    let (clock, fraction) = clock.split_once(['.', ',']).unwrap_or((clock, "0"));
    let [hour, minute, second] = numbers(clock, ':', [2, 2, 2])?;
    let offset = match zone.split_at(1) {
        ("Z" | "z", "") => 0,
        (sign @ ("+" | "-"), offset) => {
            let [hours, minutes] = numbers(offset, ':', [2, 2])?;
            (hours * 60 + minutes) * if sign == "-" { -60 } else { 60 }
        }
        _ => return None,
    };
    let nanos = duration(&format!("0.{fraction}s")).filter(|_| fraction.parse::<u128>().is_ok())?;
    let seconds = hour * 3600 + minute * 60 + second - offset;
    (hour < 24 && minute < 60 && second < 60).then_some(date(day)? + seconds * SECOND + nanos)
}

/// The numbers between `separator`s, each of the given width.
fn numbers<const N: usize>(text: &str, separator: char, widths: [usize; N]) -> Option<[i128; N]> {
    let (mut parts, mut numbers) = (text.split(separator), [0; N]);
    for (number, width) in numbers.iter_mut().zip(widths) {
        let is_digits =
            |part: &&str| part.len() == width && part.bytes().all(|b| b.is_ascii_digit());
        *number = parts.next().filter(is_digits)?.parse().ok()?;
    }
    parts.next().is_none().then_some(numbers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instants_and_durations_agree() {
        let [before, after] =
            ["2024-02-28T23:30:00+01:00", "2024-03-01T00:00:00.5Z"].map(date_time);
        assert_eq!(Some(after.unwrap() - before.unwrap()), duration("25h30m500ms"));
        assert_eq!(
            date("2001-01-01").unwrap() - date("2000-01-01").unwrap(),
            366 * 86_400 * SECOND
        );
        assert_eq!(["", "1", "1d", "h", "1.2.3s"].map(duration), [None; 5]);
        assert_eq!(["2023-02-29", "2023-00-01", "2023-13-01", "23-01-01"].map(date), [None; 4]);
    }
}

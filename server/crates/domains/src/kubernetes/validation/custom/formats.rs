//! The values of `format` that the API server checks. It ignores all others.

use crate::kubernetes::syntax::{self, Syntax, net, syntaxes, time};

syntaxes! {
    DATE: "a date such as `2024-01-31`", |text| time::date(text).is_some(), "2024-02-29" but not "2023-02-29";
    DURATION: "a duration such as `1h30m`", is_duration, "2 days" but not "90";
    EMAIL: "an email address",
        |text| text.rsplit_once('@').is_some_and(|(name, host)| !name.is_empty() && !host.is_empty()),
        "Ann <a@example.com>" but not "a.example.com";
    HOSTNAME: "a host name",
        |text| text.len() <= 255 && text.split('.').all(|part| {
            (1..=63).contains(&part.len()) && !part.starts_with('-')
                && !part.contains(|c: char| c.is_whitespace() || "_/:@*,".contains(c))
        }),
        "Web.example.com" but not "web_1.example.com";
    IPV4: "an IPv4 address", |text| net::ip(text).is_some() && text.contains('.'), "10.0.0.1" but not "::1";
    IPV6: "an IPv6 address", |text| net::ip(text).is_some() && text.contains(':'), "::1" but not "10.0.0.1";
    MAC: "a MAC address",
        |text| matches!(hex_digits(text, ":-."), Some(12 | 16 | 40)), "00:1A:2b:3c:4d:5e" but not "00:1a:2b";
    UUID: "a UUID", |text| hex_digits(text, "-") == Some(32),
        "123e4567-e89b-12d3-a456-426614174000" but not "123e4567";
    HEX_COLOR: "a colour such as `#ff8800`",
        |text| matches!(hex_digits(text.strip_prefix('#').unwrap_or(text), ""), Some(3 | 6)), "#f80" but not "red";
    URI: "an absolute URI or path", net::is_uri, "https://example.com" but not "example.com/a";
}

static BY_NAME: [(&str, &Syntax); 19] = [
    ("byte", &syntax::BASE64),
    ("cidr", &syntax::CIDR),
    ("date", &DATE),
    ("date-time", &syntax::DATE_TIME),
    ("datetime", &syntax::DATE_TIME),
    ("duration", &DURATION),
    ("email", &EMAIL),
    ("hexcolor", &HEX_COLOR),
    ("hostname", &HOSTNAME),
    ("ipv4", &IPV4),
    ("ipv6", &IPV6),
    ("k8s-long-name", &syntax::DNS_SUBDOMAIN),
    ("k8s-short-name", &syntax::DNS_LABEL),
    ("mac", &MAC),
    ("uri", &URI),
    ("uuid", &UUID),
    ("uuid3", &UUID),
    ("uuid4", &UUID),
    ("uuid5", &UUID),
];

pub(super) fn named(name: &str) -> Option<(&'static str, &'static Syntax)> {
    BY_NAME.iter().copied().find(|&(own, _)| own == name)
}

/// Besides Go's durations, the API server takes any text with a number and a unit in it.
fn is_duration(text: &str) -> bool {
    let has_unit = |after: &str| {
        after.trim_start().starts_with(|c: char| "nuµmshdw".contains(c.to_ascii_lowercase()))
    };
    time::duration(text).is_some() || text.split(|c: char| c.is_ascii_digit()).skip(1).any(has_unit)
}

/// How many digits `text` has. `None` if it has anything but those and `separators`.
fn hex_digits(text: &str, separators: &str) -> Option<usize> {
    let digits = text.chars().filter(|&c| !separators.contains(c));
    digits.clone().all(|c| c.is_ascii_hexdigit()).then(|| digits.count())
}

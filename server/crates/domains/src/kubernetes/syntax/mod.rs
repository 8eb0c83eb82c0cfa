//! The forms that the API server demands of strings.

pub(super) mod net;
mod quantity;
pub(super) mod re2;
pub(super) mod time;

pub(super) use quantity::Quantity;

pub(crate) struct Syntax {
    /// Completes "expected …".
    pub(super) expected: &'static str,
    pub(super) accepts: fn(&str) -> bool,
    /// A text that is accepted, and one that is not.
    #[cfg(test)]
    pub(super) examples: [&'static str; 2],
}

macro_rules! syntaxes {
    ($($name:ident: $expected:literal, $accepts:expr, $good:literal but not $bad:literal;)*) => {
        $(pub(super) static $name: Syntax = Syntax {
            expected: $expected,
            accepts: $accepts,
            #[cfg(test)]
            examples: [$good, $bad],
        };)*

        #[test]
        fn each_syntax_tells_its_examples_apart() {
            for Syntax { expected, accepts, examples: [good, bad] } in [$(&$name),*] {
                assert!(accepts(good) && !accepts(bad), "{expected}");
            }
        }
    };
}
pub(super) use syntaxes;

syntaxes! {
    DNS_LABEL: "a DNS label: up to 63 lower-case letters, digits and inner `-`",
        is_dns_label, "web-1" but not "web.1";
    DNS_SUBDOMAIN: "a DNS name: up to 253 lower-case letters, digits, and inner `-` and `.`",
        is_dns_subdomain, "web.example-1" but not "Web_1";
    IDENTIFIER: "a DNS label that starts with a letter: up to 63 lower-case letters, digits and inner `-`",
        is_identifier, "v1beta1" but not "1st";
    KIND: "a kind: up to 63 letters, digits and inner `-`, starting with a letter",
        |text| is_identifier(&text.to_lowercase()), "CronTab" but not "Cron_Tab";
    CRON_JOB_NAME: "a DNS name of up to 52 lower-case letters, digits, and inner `-` and `.`",
        |text| text.len() <= 52 && is_dns_subdomain(text),
        "sweep" but not "a-name-that-leaves-no-room-for-the-suffix-of-its-jobs";
    PATH_SEGMENT: "a name without `/` or `%`, other than `.` and `..`",
        |text| !matches!(text, "." | "..") && !text.contains(['/', '%']),
        "system:Reader" but not "a/b";
    DOMAIN: "a DNS name with a dot, such as `example.com`",
        |text| is_dns_subdomain(text) && text.contains('.'), "example.com" but not "example";
    WEBHOOK_NAME: "a DNS name of at least three parts, such as `pods.example.com`",
        |text| is_dns_subdomain(text.trim_end_matches('.')) && text.split('.').count() > 2,
        "pods.example.com" but not "example.com";
    ABSOLUTE_HOST: "a DNS name",
        |text| is_dns_subdomain(text.strip_suffix('.').unwrap_or(text)),
        "db.example.com." but not "https://db.example.com";
    WILDCARD_HOST: "a DNS name, which may start with `*.`",
        is_wildcard_host, "*.example.com" but not "a.*.com";
    INGRESS_HOST: "a DNS name, which may start with `*.`, and no address or port",
        |text| is_wildcard_host(text) && net::ip(text).is_none(), "*.example.com" but not "10.0.0.1";
    CSI_DRIVER: "a DNS name of up to 63 characters",
        |text| text.len() <= 63 && is_dns_subdomain(&text.to_lowercase()),
        "csi.Example.com" but not "example.com/csi";
    DOMAIN_PATH: "a DNS name and a path, such as `example.com/controller`",
        |text| text.split_once('/').is_some_and(|(host, path)| is_dns_subdomain(host) && !path.is_empty()),
        "example.com/controller" but not "controller";
    QUALIFIED_NAME: "a name of up to 63 letters, digits, and inner `-`, `_` and `.`, with or without a prefix such as `example.com/`",
        is_qualified_name, "example.com/My_key" but not "Example.com/key";
    ANNOTATION_KEY: "a name of up to 63 letters, digits, and inner `-`, `_` and `.`, with or without a prefix such as `example.com/`",
        |text| is_qualified_name(text) || is_qualified_name(&text.to_lowercase()),
        "Example.com/key" but not "a/b/c";
    LABEL_VALUE: "a label value: up to 63 letters, digits, and inner `-`, `_` and `.`",
        |text| text.is_empty() || is_label_word(text), "v1.2_B" but not "feature/x";
    CONTAINER_RESOURCE: "`cpu`, `memory`, `ephemeral-storage`, `hugepages-<size>`, or a name with a prefix such as `example.com/gpu`",
        is_container_resource, "example.com/gpu" but not "gpu";
    QUOTA_RESOURCE: "a resource such as `pods`, `requests.cpu` or `count/jobs.batch`",
        is_quota_resource, "requests.cpu" but not "request.cpu";
    DATA_KEY: "a key of up to 253 letters, digits, `-`, `_` and `.`",
        |text| (1..=253).contains(&text.len()) && text != "." && !text.starts_with("..")
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)),
        ".app_1.conf" but not "conf/app";
    ENV_NAME: "a name of printable ASCII characters other than `=`",
        |text| text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'='),
        "1 my:var" but not "A=1";
    HEADER_NAME: "a header name of letters, digits and `-`",
        |text| text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-'),
        "X-Probe" but not "X_Probe";
    PORT_NAME: "a port name: up to 15 lower-case letters, digits and single inner `-`, with a letter among them",
        |text| text.len() <= 15 && is_dns_label(text) && !text.contains("--")
            && text.bytes().any(|byte| byte.is_ascii_lowercase()),
        "http-2" but not "prometheus-metrics";
    SYSCTL: "a kernel parameter such as `net.core.somaxconn`",
        |text| text.split(['.', '/']).all(|part| is_dns_label(&part.replace('_', "-"))),
        "net.ipv4.tcp_syncookies" but not "net..core";
    IMAGE: "an image without blanks around it", |text| text.trim() == text, "app:1" but not "app:1 ";
    PERCENTAGE: "a number, or a percentage such as `25%`",
        |text| percentage(text).is_some(), "200%" but not "25";
    SHARE: "a number, or a percentage of up to `100%`",
        |text| percentage(text).is_some_and(|percent| percent <= 100), "25%" but not "101%";
    BASE64: "base64", is_base64, "aGk=" but not "aGk";
    IP: "an IP address", |text| net::ip(text).is_some(), "fd00::1" but not "10.0.0.256";
    CLUSTER_IP: "an IP address or `None`",
        |text| text == "None" || net::ip(text).is_some(), "None" but not "none";
    ROUTABLE_IP: "an IP address that is not unspecified, loopback or link-local",
        |text| net::ip(text).is_some_and(is_routable), "10.0.0.1" but not "127.0.0.1";
    CIDR: "a CIDR such as `10.0.0.0/8`",
        |text| net::Cidr::parse(text.trim()).is_some(), "fd00::/8" but not "10.0.0.1";
    HTTPS_URL: "an `https` URL with no user, query or fragment",
        |text| text.strip_prefix("https://").is_some_and(|rest| {
            let host = rest.split('/').next().unwrap_or_default();
            !host.is_empty() && !host.contains('@') && !rest.contains(['?', '#'])
        }),
        "https://example.com/check" but not "http://example.com";
    ABSOLUTE_PATH: "a path that starts with `/`", |text| text.starts_with('/'), "/a" but not "a";
    URL_PATH: "a path that starts with `/`, with no `//`, `.` or `..` and no escaped `/`",
        |text| text.starts_with('/') && !["//", "%2f", "%2F"].iter().any(|bad| text.contains(bad))
            && !text.split('/').any(|part| matches!(part, "." | "..")),
        "/a/b.c/" but not "a/b";
    FORWARD_PATH: "a path without `..`", is_forward_path, "/a/b..c" but not "/a/../b";
    RELATIVE_PATH: "a relative path without `..`",
        |text| !text.starts_with('/') && is_forward_path(text), "a/b" but not "/a/b";
    FILE_PATH: "a relative path without `..`",
        |text| !text.starts_with('/') && !text.starts_with("..") && is_forward_path(text),
        "a/.b" but not "..data";
    JSON_PATH: "a JSON path that starts with `.`", |text| text.starts_with('.'), ".spec.a" but not "spec.a";
    GO_PATTERN: "a pattern for Go, which has no look-ahead or look-behind",
        |text| !re2::needs_backtracking(text), "^a(?:b)" but not "^(?!a)";
    SCHEDULE: "a cron schedule of five fields within their ranges, or a word such as `@daily`",
        time::is_schedule, "*/5 0-6,22 ? jan-MAR 0" but not "0 24 * * *";
    TIME_ZONE: "a time zone such as `Europe/Paris` or `UTC`",
        |text| !text.eq_ignore_ascii_case("local") && text.split('/').all(|part| {
            (1..=14).contains(&part.len()) && !part.starts_with(['-', '.'])
                && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_+".contains(&byte))
        }),
        "Etc/GMT+1" but not "America/New York";
    DATE_TIME: "a time such as `2024-01-31T12:00:00Z`",
        |text| time::date_time(text).is_some(), "2024-01-31T12:00:00.5+01:00" but not "2024-01-31";
}

/// The number in `25%`.
pub(super) fn percentage(text: &str) -> Option<u64> {
    text.strip_suffix('%').filter(|digits| !digits.starts_with('+'))?.parse().ok()
}

pub(super) fn is_dns_subdomain(text: &str) -> bool {
    text.len() <= 253 && text.as_bytes().split(|&byte| byte == b'.').all(is_dns_word)
}

fn is_dns_label(text: &str) -> bool {
    text.len() <= 63 && is_dns_word(text.as_bytes())
}

fn is_dns_word(word: &[u8]) -> bool {
    !matches!(word, [] | [b'-', ..] | [.., b'-'])
        && word.iter().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

fn is_identifier(text: &str) -> bool {
    is_dns_label(text) && text.starts_with(|c: char| c.is_ascii_lowercase())
}

fn is_wildcard_host(text: &str) -> bool {
    is_dns_subdomain(text.strip_prefix("*.").unwrap_or(text))
}

fn is_qualified_name(text: &str) -> bool {
    match text.split_once('/') {
        Some((prefix, name)) => is_dns_subdomain(prefix) && is_label_word(name),
        None => is_label_word(text),
    }
}

fn is_label_word(text: &str) -> bool {
    let word = text.as_bytes();
    word.len() <= 63
        && [word.first(), word.last()].iter().all(|end| end.is_some_and(u8::is_ascii_alphanumeric))
        && word
            .iter()
            .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'.'))
}

fn is_container_resource(text: &str) -> bool {
    matches!(text, "cpu" | "memory" | "ephemeral-storage")
        || (text.contains('/') || text.starts_with("hugepages-")) && is_qualified_name(text)
}

fn is_quota_resource(text: &str) -> bool {
    const OTHERS: &str = "pods services services.nodeports services.loadbalancers secrets \
        configmaps replicationcontrollers resourcequotas persistentvolumeclaims storage \
        requests.storage";
    let bare = text.strip_prefix("requests.").or(text.strip_prefix("limits.")).unwrap_or(text);
    is_container_resource(bare) || OTHERS.split(' ').any(|name| name == text)
}

/// As Go's decoder reads it: with padding, and line breaks anywhere.
fn is_base64(text: &str) -> bool {
    let (mut symbols, mut padding) = (0, 0);
    for byte in text.bytes() {
        match byte {
            b'\r' | b'\n' => {}
            b'=' => padding += 1,
            b'+' | b'/' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' if padding == 0 => symbols += 1,
            _ => return false,
        }
    }
    padding <= 2 && (symbols + padding) % 4 == 0
}

fn is_routable(address: std::net::IpAddr) -> bool {
    let is_link_local = match address {
        std::net::IpAddr::V4(address) => address.is_link_local(),
        std::net::IpAddr::V6(address) => address.is_unicast_link_local(),
    };
    !address.is_unspecified() && !address.is_loopback() && !is_link_local
}

fn is_forward_path(text: &str) -> bool {
    !text.contains("..") || text.split('/').all(|part| part != "..")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edge_cases_go_as_in_the_api_server() {
        let cases: [(&Syntax, &[&str], &[&str]); 5] = [
            (&DNS_SUBDOMAIN, &["1", &"a".repeat(253)], &["a.", "a..b", "-a", &"a".repeat(254)]),
            (&PORT_NAME, &["a", "8a"], &["80", "a--b", "HTTP", "a_b"]),
            (&BASE64, &["", "aGk=\n", "aG\nk="], &["aG k=", "a===", "aGk=aGk=", "aG-_"]),
            (&CIDR, &["010.0.0.1/8", "0.0.0.0/0"], &["10.0.0.0/33", "10.0.0/8"]),
            (
                &SCHEDULE,
                &["@daily", "@every 1h30m", "5/10 * * * MON-FRI"],
                &["* * * * * *", "* * * * 7", "*/0 * * * *", "5-1 * * * *", "TZ=UTC * * * * *"],
            ),
        ];
        for (syntax, good, bad) in cases {
            good.iter().for_each(|text| assert!((syntax.accepts)(text), "{text}"));
            bad.iter().for_each(|text| assert!(!(syntax.accepts)(text), "{text}"));
        }
    }
}

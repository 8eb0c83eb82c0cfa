//! Which proxy a request goes through, by the environment variables that curl reads.

use std::net::IpAddr;

use ureq::{Proxy, http::Uri};

/// The proxy for `url`, if any. A variable that cannot be read is an error, so that no request goes
/// direct by mistake.
pub(super) fn for_url(url: &Uri) -> Result<Option<Proxy>, String> {
    let Some((name, address)) = choose(url, &|name| std::env::var(name).ok()) else {
        return Ok(None);
    };
    Proxy::new(&address).map(Some).map_err(|_| format!("`{name}` is not the address of a proxy"))
}

/// The variable that applies, and its value.
fn choose(url: &Uri, variable: &dyn Fn(&str) -> Option<String>) -> Option<(String, String)> {
    let read = |name: &str| {
        let mut spellings = [name.to_owned(), name.to_uppercase()].into_iter();
        spellings.find_map(|name| {
            variable(&name).filter(|value| !value.is_empty()).map(|value| (name, value))
        })
    };
    let host = url.host()?.trim_matches(['[', ']']).trim_end_matches('.').to_lowercase();
    if read("no_proxy")
        .is_some_and(|(_, list)| list.split([',', ' ']).any(|entry| exempts(entry, &host)))
    {
        return None;
    }
    read(&format!("{}_proxy", url.scheme_str()?)).or_else(|| read("all_proxy"))
}

/// An entry of `no_proxy` is `*`, a domain with all below it, an address, or a range of addresses.
fn exempts(entry: &str, host: &str) -> bool {
    let Ok(address) = host.parse::<IpAddr>() else {
        let domain = entry.trim_matches('.').to_lowercase();
        let below = host.strip_suffix(&domain).filter(|_| !domain.is_empty());
        return entry == "*" || below.is_some_and(|below| below.is_empty() || below.ends_with('.'));
    };
    let (network, length) = entry.split_once('/').unwrap_or((entry, "128"));
    let shared_bits = match (network.trim_matches(['[', ']']).parse(), address) {
        (Ok(IpAddr::V4(network)), IpAddr::V4(own)) if network == own => 128,
        (Ok(IpAddr::V4(network)), IpAddr::V4(own)) => {
            (network.to_bits() ^ own.to_bits()).leading_zeros()
        }
        (Ok(IpAddr::V6(network)), IpAddr::V6(own)) => {
            (network.to_bits() ^ own.to_bits()).leading_zeros()
        }
        _ => return entry == "*",
    };
    length.parse().is_ok_and(|length: u32| shared_bits >= length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_are_read_as_curl_reads_them() {
        let cases = [
            ("https://a.test", "https_proxy=p HTTPS_PROXY=q all_proxy=r", Some("p")),
            ("https://a.test", "http_proxy=p", None),
            ("http://a.test", "https_proxy=p http_proxy= ALL_PROXY=r", Some("r")),
            ("https://b.a.test", "all_proxy=p no_proxy=x,a.test", None),
            ("https://a.test", "all_proxy=p NO_PROXY=.A.test", None),
            ("https://ba.test", "all_proxy=p no_proxy=a.test,", Some("p")),
            ("https://192.0.2.7", "all_proxy=p no_proxy=192.0.2.0/24", None),
            ("https://192.0.2.7", "all_proxy=p no_proxy=192.0.2.8,2.7", Some("p")),
            ("https://[2001:db8::1]", "all_proxy=p no_proxy=*", None),
        ];
        for (url, environment, expected) in cases {
            let variable = |name: &str| {
                environment
                    .split(' ')
                    .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
            };
            let chosen = choose(&url.parse().unwrap(), &variable).map(|(_, value)| value);
            assert_eq!(chosen.as_deref(), expected, "{url} with {environment}");
        }
    }
}

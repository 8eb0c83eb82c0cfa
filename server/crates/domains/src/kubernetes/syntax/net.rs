//! Addresses. The API server's older fields still take leading zeros, as in `010.0.0.1`.

use std::net::{IpAddr, Ipv4Addr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cidr {
    pub(crate) address: IpAddr,
    pub(crate) prefix_len: u32,
}

pub(crate) fn ip(text: &str) -> Option<IpAddr> {
    let with_zeros = || {
        let octet = |part: &str| part.parse().ok().filter(|_| !part.starts_with('+'));
        let octets: [u8; 4] =
            text.split('.').map(octet).collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some(Ipv4Addr::from(octets).into())
    };
    text.parse().ok().or_else(with_zeros)
}

impl Cidr {
    pub(crate) fn parse(text: &str) -> Option<Cidr> {
        let (address, digits) = text.split_once('/')?;
        let (address, prefix_len) = (ip(address)?, digits.parse().ok()?);
        let bits = if address.is_ipv4() { 32 } else { 128 };
        (prefix_len <= bits && !digits.starts_with('+')).then_some(Cidr { address, prefix_len })
    }

    pub(crate) fn contains(self, other: IpAddr) -> bool {
        let leading_bits = |address| match address {
            IpAddr::V4(address) => u128::from(address.to_bits()) << 96,
            IpAddr::V6(address) => address.to_bits(),
        };
        let shared = (leading_bits(self.address) ^ leading_bits(other)).leading_zeros();
        self.address.is_ipv4() == other.is_ipv4() && shared >= self.prefix_len
    }
}

/// Whether `text` is an absolute path, or starts with a scheme.
pub(crate) fn is_uri(text: &str) -> bool {
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    !text.contains(|c: char| c.is_ascii_control())
        && (text.starts_with('/')
            || text.split_once(':').is_some_and(|(scheme, _)| is_scheme(scheme)))
}

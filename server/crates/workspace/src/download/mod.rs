//! Downloads, and their cache on disk. Nothing else in the program uses the network.

mod proxy;

use std::{
    io::{Read, Write},
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

use base::{
    files::{Download, LoadError, ParseDownload},
    text::stable_hash,
};
use dashmap::DashMap;
use etcetera::BaseStrategy;
use serde_json::Value;
use ureq::{
    Body,
    http::{Response, Uri},
    tls::{RootCerts, TlsConfig},
};

use crate::disk;

const MAX_BYTES: u64 = 32 << 20;
const MAX_REDIRECTS: u32 = 5;
/// The key under which a cached copy has its address after redirects.
const FINAL_URL: &str = "x-semi-ls-url";
/// A cached copy this young is used without asking.
const FRESH_FOR: Duration = Duration::from_secs(24 * 60 * 60);
/// The wait before a failed download is tried again. It doubles with each failure, up to 16 minutes.
const FIRST_RETRY: Duration = Duration::from_secs(30);

/// What the user allows. No file of a repository has a say in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub is_allowed: bool,
    pub catalog: String,
    pub timeout: Duration,
    /// The folder for cached copies, if not the usual one.
    pub cache: Option<PathBuf>,
}

/// Remembers which downloads have failed, so that they are tried again later.
#[derive(Default)]
pub(crate) struct Downloader {
    attempts: DashMap<String, Attempts>,
}

#[derive(Default)]
struct Attempts {
    count: u32,
    /// Set if the last attempt failed.
    retry_at: Option<Instant>,
}

impl Downloader {
    /// Changes with each attempt, and when a failed one is due to be repeated.
    pub(crate) fn version(&self, url: &str) -> u64 {
        self.attempts.get(url).map_or(0, |attempts| {
            let is_due = attempts.retry_at.is_some_and(|due| Instant::now() >= due);
            2 * u64::from(attempts.count) + u64::from(is_due)
        })
    }

    /// The document at `url`, as `parse` reads it.
    pub(crate) fn get(
        &self,
        network: &Network,
        url: &str,
        parse: ParseDownload<'_>,
    ) -> Result<Download, LoadError> {
        let path = cache_path(network, url);
        // An entry that does not parse counts as none.
        let cached = || {
            let mut value = parse(disk::read(path.as_ref()?).ok()?).ok()?;
            let last = value.as_object_mut()?.shift_remove(FINAL_URL);
            Some(Download {
                url: last.as_ref().and_then(Value::as_str).unwrap_or(url).to_owned(),
                value,
            })
        };
        let age =
            path.as_ref().and_then(|path| path.metadata().ok()?.modified().ok()?.elapsed().ok());
        if (!network.is_allowed || age.is_some_and(|age| age < FRESH_FOR))
            && let Some(value) = cached()
        {
            tracing::debug!(url, "using the cached copy");
            return Ok(value);
        }
        if !network.is_allowed {
            return Err(LoadError::DownloadsOff);
        }
        let started = Instant::now();
        let downloaded = network.download(url).map_err(|cause| {
            format!("{cause}; check the address and the network, or name a local copy")
        });
        let result = downloaded.and_then(|(url, body)| Ok(Download { url, value: parse(body)? }));
        self.note_attempt(url, result.is_ok());
        match result {
            Ok(download) => {
                tracing::info!(url, elapsed = ?started.elapsed(), "downloaded");
                if let Some(Err(error)) = path.map(|path| write_atomically(path, &download)) {
                    tracing::warn!(url, %error, "the download cannot be cached");
                }
                Ok(download)
            }
            Err(cause) => {
                tracing::warn!(url, cause, "download failed");
                cached().ok_or(cause.into())
            }
        }
    }

    fn note_attempt(&self, url: &str, has_succeeded: bool) {
        if has_succeeded && !self.attempts.contains_key(url) {
            return;
        }
        let mut attempts = self.attempts.entry(url.to_owned()).or_default();
        let wait = FIRST_RETRY * (1 << attempts.count.min(5));
        attempts.retry_at = (!has_succeeded).then(|| Instant::now() + wait);
        attempts.count += 1;
    }
}

impl Default for Network {
    fn default() -> Network {
        Network {
            is_allowed: false,
            catalog: Network::CATALOG.to_owned(),
            timeout: Duration::from_secs(Network::TIMEOUT_SECONDS),
            cache: None,
        }
    }
}

impl Network {
    pub const CATALOG: &str = "https://www.schemastore.org/api/json/catalog.json";
    pub const TIMEOUT_SECONDS: u64 = 10;

    /// The address of the schema catalogue, if it may be downloaded.
    pub fn allowed_catalog(&self) -> Option<String> {
        self.is_allowed.then(|| self.catalog.clone())
    }

    /// The address after redirects, and the content there. Redirects are followed here, since each
    /// may need another proxy.
    fn download(&self, url: &str) -> Result<(String, Vec<u8>), String> {
        let (deadline, mut url) = (Instant::now() + self.timeout, url.to_owned());
        for _ in 0..=MAX_REDIRECTS {
            let response = self.request(&url, deadline)?;
            if !response.status().is_redirection() {
                return Ok((url, self.read(response)?));
            }
            let location = response.headers().get("location").and_then(|value| value.to_str().ok());
            let next = location.and_then(|location| schema::address::resolve(&url, location));
            let is_safe = |next: &String| {
                next.starts_with("https:") || next.starts_with("http:") && url.starts_with("http:")
            };
            url = next
                .filter(is_safe)
                .ok_or("the server redirects to an address that is not secure or not valid")?;
        }
        Err(format!("the server redirects more than {MAX_REDIRECTS} times"))
    }

    fn request(&self, url: &str, deadline: Instant) -> Result<Response<Body>, String> {
        let url: Uri = url.parse().map_err(|_| "the address is not valid")?;
        #[allow(deprecated, reason = "the other provider adds a minute of C to every install")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
        let config = ureq::Agent::config_builder()
            .tls_config(tls.unversioned_rustls_crypto_provider(crypto).build())
            .proxy(proxy::for_url(&url)?)
            .timeout_global(Some(deadline.saturating_duration_since(Instant::now())))
            .max_redirects(0)
            .user_agent(concat!("semi-ls/", env!("CARGO_PKG_VERSION")));
        config.build().new_agent().get(url).call().map_err(|error| self.describe(error))
    }

    fn read(&self, response: Response<Body>) -> Result<Vec<u8>, String> {
        // The limit is on what comes out of decompression.
        let (mut reader, mut body) =
            (response.into_body().into_reader().take(MAX_BYTES + 1), Vec::new());
        reader.read_to_end(&mut body).map_err(|error| self.describe(error.into()))?;
        if body.len() as u64 > MAX_BYTES {
            return Err(format!("it is over {} MB", MAX_BYTES >> 20));
        }
        Ok(body)
    }

    fn describe(&self, error: ureq::Error) -> String {
        match error {
            ureq::Error::StatusCode(code) => format!("the server answered with status {code}"),
            ureq::Error::Timeout(_) => {
                format!("the download took over {} s", self.timeout.as_secs())
            }
            other => format!("the download failed ({other})"),
        }
    }
}

fn cache_path(network: &Network, url: &str) -> Option<PathBuf> {
    let usual = || Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("semi-ls"));
    let folder = network
        .cache
        .clone()
        .or(std::env::var_os("SEMI_LS_CACHE").map(PathBuf::from))
        .or_else(usual)?;
    Some(folder.join("schemas").join(format!("{:032x}.json", stable_hash(url))))
}

fn write_atomically(path: PathBuf, download: &Download) -> std::io::Result<()> {
    let mut value = download.value.clone();
    if let Some(keys) = value.as_object_mut() {
        keys.insert(FINAL_URL.to_owned(), download.url.as_str().into());
    }
    let folder = path.parent().unwrap_or(&path);
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(value.to_string().as_bytes())?;
    file.persist(&path)?;
    Ok(())
}

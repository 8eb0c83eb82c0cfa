//! Downloads, and their cache on disk. Nothing else in the program uses the network.

use std::{
    io::{Read, Write},
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

use base::{files::ParseDownload, text::stable_hash};
use dashmap::DashMap;
use etcetera::BaseStrategy;
use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig};

use crate::disk;

const MAX_BYTES: u64 = 32 << 20;
const MAX_REDIRECTS: u32 = 5;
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

    /// The document at `url`, as `parse` reads it. An error says why not, and what to do.
    pub(crate) fn get(
        &self,
        network: &Network,
        url: &str,
        parse: ParseDownload<'_>,
    ) -> Result<Value, String> {
        let path = cache_path(url);
        // An entry that does not parse counts as none.
        let cached = || parse(disk::read(path.as_ref()?).ok()?).ok().filter(Value::is_object);
        let age =
            path.as_ref().and_then(|path| path.metadata().ok()?.modified().ok()?.elapsed().ok());
        if (!network.is_allowed || age.is_some_and(|age| age < FRESH_FOR))
            && let Some(value) = cached()
        {
            tracing::debug!(url, "using the cached copy");
            return Ok(value);
        }
        if !network.is_allowed {
            return Err("downloads are off; allow them with --download-schemas or the setting \
                        `downloadSchemas`, or name a local copy"
                .into());
        }
        let started = Instant::now();
        let downloaded = network.download(url).map_err(|cause| {
            format!("{cause}; check the address and the network, or name a local copy")
        });
        let result = downloaded.and_then(parse);
        self.note_attempt(url, result.is_ok());
        match result {
            Ok(value) => {
                tracing::info!(url, elapsed = ?started.elapsed(), "downloaded");
                if let Some(Err(error)) = path.map(|path| write_atomically(path, &value)) {
                    tracing::warn!(url, %error, "the download cannot be cached");
                }
                Ok(value)
            }
            Err(cause) => {
                tracing::warn!(url, cause, "download failed");
                cached().ok_or(cause)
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

    fn download(&self, url: &str) -> Result<Vec<u8>, String> {
        #[allow(deprecated, reason = "the other provider adds a minute of C to every install")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
        let config = ureq::Agent::config_builder()
            .tls_config(tls.unversioned_rustls_crypto_provider(crypto).build())
            .https_only(url.starts_with("https:"))
            .timeout_global(Some(self.timeout))
            .max_redirects(MAX_REDIRECTS)
            .user_agent(concat!("semi-ls/", env!("CARGO_PKG_VERSION")));
        let describe = |error: ureq::Error| match error {
            ureq::Error::StatusCode(code) => format!("the server answered with status {code}"),
            ureq::Error::Timeout(_) => {
                format!("the download took over {} s", self.timeout.as_secs())
            }
            other => format!("the download failed ({other})"),
        };
        let response = config.build().new_agent().get(url).call().map_err(describe)?;
        // The limit is on what comes out of decompression.
        let mut body = Vec::new();
        response
            .into_body()
            .into_reader()
            .take(MAX_BYTES + 1)
            .read_to_end(&mut body)
            .map_err(|error| describe(error.into()))?;
        if body.len() as u64 > MAX_BYTES {
            Err(format!("it is over {} MB", MAX_BYTES >> 20))
        } else {
            Ok(body)
        }
    }
}

fn cache_path(url: &str) -> Option<PathBuf> {
    let usual = || Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("semi-ls"));
    let folder = std::env::var_os("SEMI_LS_CACHE").map(PathBuf::from).or_else(usual)?;
    Some(folder.join("schemas").join(format!("{:032x}.json", stable_hash(url))))
}

fn write_atomically(path: PathBuf, value: &Value) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(&path);
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(value.to_string().as_bytes())?;
    file.persist(&path)?;
    Ok(())
}

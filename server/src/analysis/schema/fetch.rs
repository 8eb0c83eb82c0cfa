//! Downloads, and their cache on disk. Nothing else in the program uses the network.

use std::{
    io::{Read, Write},
    path::PathBuf,
    sync::Arc,
    time::Duration,
};

use etcetera::BaseStrategy;
use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig};

use crate::files;

const MAX_BYTES: u64 = 32 << 20;
const MAX_REDIRECTS: u32 = 5;
/// A cached copy this young is used without asking.
const FRESH_FOR: Duration = Duration::from_secs(24 * 60 * 60);

/// What the user allows. No file of a repository has a say in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Network {
    pub(crate) is_allowed: bool,
    pub(crate) catalog: String,
    pub(crate) timeout: Duration,
}

impl Network {
    pub(crate) const CATALOG: &str = "https://www.schemastore.org/api/json/catalog.json";
    pub(crate) const TIMEOUT_SECONDS: u64 = 10;

    /// The document at `url`, as `parse` reads it. An error says why not, and what to do.
    pub(super) fn get(
        &self,
        url: &str,
        parse: impl Fn(Vec<u8>) -> Result<Value, String>,
    ) -> Result<Value, String> {
        let path = cache_path(url);
        // An entry that does not parse counts as none.
        let cached = || parse(files::read(path.as_ref()?).ok()?).ok().filter(Value::is_object);
        let age =
            path.as_ref().and_then(|path| path.metadata().ok()?.modified().ok()?.elapsed().ok());
        if let Some(value) =
            (!self.is_allowed || age.is_some_and(|age| age < FRESH_FOR)).then(cached).flatten()
        {
            return Ok(value);
        }
        if !self.is_allowed {
            return Err("downloads are off; allow them with --download-schemas or the setting \
                        `downloadSchemas`, or name a local copy"
                .into());
        }
        let downloaded = self.download(url).map_err(|cause| {
            format!("{cause}; check the address and the network, or name a local copy")
        });
        match downloaded.and_then(&parse) {
            Ok(value) => {
                // Without a cache, the next run downloads again.
                let _ = path.map(|path| write_atomically(path, &value));
                Ok(value)
            }
            Err(cause) => cached().ok_or(cause),
        }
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
    Some(folder.join("schemas").join(format!("{:032x}.json", files::stable_hash(url))))
}

fn write_atomically(path: PathBuf, value: &Value) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(&path);
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(value.to_string().as_bytes())?;
    file.persist(&path)?;
    Ok(())
}

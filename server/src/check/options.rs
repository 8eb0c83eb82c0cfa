//! The flags of `--check`.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use base::{Files, Rule, files::Settings};
use domains::kubernetes::settings::{CRD_CATALOG, VERSION};
use workspace::{Network, config::ConfigError, disk, yamllint::StyleConfig};

use super::render::OutputFormat;

#[derive(Debug, clap::Args)]
pub(crate) struct CheckOptions {
    /// How to print findings
    #[arg(long, default_value = "text")]
    pub(crate) format: OutputFormat,

    /// Fail on warnings too
    #[arg(long)]
    pub(crate) strict: bool,

    /// Apply the certain fixes, then report what is left
    #[arg(long, requires = "check")]
    pub(crate) fix: bool,

    /// Switch these rules off
    #[arg(long, value_name = "RULE,…", value_delimiter = ',', value_parser = lint::rules::named)]
    pub(crate) ignore: Vec<&'static Rule>,

    /// Add the style rules of a yamllint configuration: this file, or the one that yamllint would find
    #[arg(long, value_name = "FILE", require_equals = true, requires = "check")]
    yamllint: Option<Option<PathBuf>>,

    /// Validate every document against this schema
    #[arg(long, value_name = "FILE_OR_URL", help_heading = "Schemas")]
    pub(crate) schema: Option<String>,

    /// Allow downloads of schemas, and of the catalogue that names them by file name
    #[arg(long, help_heading = "Schemas")]
    pub(crate) download_schemas: bool,

    /// Where that catalogue is
    #[arg(long, value_name = "URL", default_value = Network::CATALOG, help_heading = "Schemas")]
    pub(crate) schema_catalog: String,

    /// The cluster's release, such as 1.30; an apiVersion that it does not serve is an error
    #[arg(long, value_name = "VERSION", help_heading = "Schemas")]
    pub(crate) kubernetes_version: Option<String>,

    /// Where the schemas of custom resources without a definition are, or `none`
    #[arg(long, value_name = "TEMPLATE", help_heading = "Schemas")]
    pub(crate) crd_catalog: Option<String>,

    /// How long one download may take
    #[arg(long, value_name = "SECONDS", help_heading = "Schemas")]
    #[arg(default_value_t = Network::TIMEOUT_SECONDS)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=3600))]
    pub(crate) download_timeout: u64,
}

impl CheckOptions {
    pub(super) fn settings(&self) -> Result<Settings, String> {
        let (mut settings, here) = (Settings::default(), disk::absolute(Path::new(".")));
        for (setting, text) in
            [(&VERSION, &self.kubernetes_version), (&CRD_CATALOG, &self.crd_catalog)]
        {
            if let Some(text) = text {
                let result = settings.set(setting, text, &here);
                result.map_err(|cause| format!("--{}: {cause}", setting.key))?;
            }
        }
        Ok(settings)
    }

    pub(super) fn style(&self, files: &Files) -> Result<Option<StyleConfig>, ConfigError> {
        let here = disk::absolute(Path::new("."));
        self.yamllint
            .as_ref()
            .map(|file| StyleConfig::load(files, file.as_deref(), &here))
            .transpose()
    }

    pub(super) fn network(&self) -> Network {
        Network {
            is_allowed: self.download_schemas,
            catalog: self.schema_catalog.clone(),
            timeout: Duration::from_secs(self.download_timeout),
            cache: None,
        }
    }
}

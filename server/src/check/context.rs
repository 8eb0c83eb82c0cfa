//! What all the files of one run share.

use std::{
    collections::HashSet,
    ffi::OsString,
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{Cancel, Files};
use lint::{Policy, SemanticChecks};
use schema::{Chooser, Locator, Store};
use workspace::{Workspace, config::ConfigError, disk, yamllint::StyleConfig};

use super::CheckOptions;
use crate::input::{Input, Loader};

pub(super) struct Context<'a> {
    options: &'a CheckOptions,
    files: &'a Files,
    pub(super) workspace: &'a Workspace,
    pub(super) store: Store,
    forced_schema: Option<Locator>,
    working_folder: PathBuf,
    style: Option<StyleConfig>,
    /// The absolute paths on the command line.
    named: HashSet<OsString>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        options: &'a CheckOptions,
        loader: &'a Loader<'_>,
        paths: &[PathBuf],
        inputs: &[Input],
    ) -> Result<Context<'a>, ConfigError> {
        let data_files = inputs
            .iter()
            .filter(|input| input.size.is_some() && input.format.syntax().is_some())
            .map(|input| (Arc::clone(&input.absolute), input.format.clone()));
        let working_folder = disk::absolute(Path::new("."));
        let named = match paths {
            [] => vec![working_folder.clone()],
            _ => paths.iter().map(|path| disk::absolute(path)).collect(),
        };
        loader.workspace.set_inputs(named.clone(), data_files.collect());
        Ok(Context {
            style: options.style(&loader.files)?,
            named: named.into_iter().map(PathBuf::into_os_string).collect(),
            options,
            files: &loader.files,
            workspace: &loader.workspace,
            store: Store::new(options.network().allowed_catalog()),
            forced_schema: options
                .schema
                .as_deref()
                .map(|name| Locator::new(name, &working_folder)),
            working_folder,
        })
    }

    pub(super) fn policy(&self, input: &Input) -> Policy {
        let is_named = input.size.is_none() || self.named.contains(input.absolute.as_os_str());
        let mut policy = input.config.policy(&input.absolute, is_named, self.style.as_ref());
        policy.drop_hints();
        self.options.ignore.iter().for_each(|&rule| policy.set(rule, None));
        policy
    }

    pub(super) fn with_semantic_checks<T>(
        &self,
        input: &Input,
        policy: &Policy,
        work: impl FnOnce(&SemanticChecks<'_>) -> T,
    ) -> T {
        let chooser = Chooser {
            store: &self.store,
            forced: self.forced_schema.as_ref(),
            project_mappings: &input.config.schemas,
            editor_mappings: &[],
            sources: domains::SCHEMA_SOURCES,
            default_folder: &self.working_folder,
        };
        work(&SemanticChecks::new(policy, self.files, &chooser, &Cancel::default()))
    }
}

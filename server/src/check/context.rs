//! What all the files of one run share: schemas, and the CustomResourceDefinitions among them.

use std::{path::Path, sync::OnceLock, time::Duration};

use super::Input;
use crate::{
    analysis::{
        Format,
        findings::Policy,
        navigation::{Files, Workspace},
        schema::{self, Chooser, Named, Network, Store},
    },
    cli::Args,
    files,
};

pub(super) struct Context<'a> {
    args: &'a Args,
    inputs: &'a [Input],
    pub(super) store: Store,
    forced: Option<Named>,
    definitions: OnceLock<Workspace>,
}

impl<'a> Context<'a> {
    pub(super) fn new(args: &'a Args, inputs: &'a [Input]) -> Context<'a> {
        let timeout = Duration::from_secs(args.download_timeout);
        let store = Store::new(Network {
            is_allowed: args.download_schemas,
            catalog: args.schema_catalog.clone(),
            timeout,
        });
        let forced = args.schema.as_deref().map(|name| schema::locator(name, Path::new(".")));
        Context { args, inputs, store, forced, definitions: OnceLock::new() }
    }

    pub(super) fn policy(&self, input: &Input) -> Policy {
        let mut policy = input.config.policy.clone();
        policy.drop_hints();
        self.args.ignore.iter().for_each(|&rule| policy.set(rule, None));
        policy
    }

    pub(super) fn with_chooser<T>(&self, input: &Input, work: impl FnOnce(&Chooser<'_>) -> T) -> T {
        let definitions = |visit: &mut dyn FnMut(&Files<'_>)| {
            visit(&Files {
                workspace: self.definitions.get_or_init(|| self.find_definitions()),
                open: &[],
                await_scan: &|| (),
            });
        };
        let mappings = [&input.config.schemas[..], &[]];
        work(&Chooser {
            store: &self.store,
            forced: self.forced.as_ref(),
            mappings,
            definitions: &definitions,
        })
    }

    /// On plain threads: those of the pool may all be waiting for this.
    fn find_definitions(&self) -> Workspace {
        let workspace = Workspace::default();
        let finder = memchr::memmem::Finder::new("CustomResourceDefinition");
        let threads = rayon::current_num_threads();
        let search = |first| {
            let inputs = self.inputs.iter().skip(first).step_by(threads);
            for input in inputs
                .filter(|input| input.size.is_some() && matches!(input.format, Format::Language(_)))
            {
                if let Some(text) =
                    files::read(&input.path).ok().filter(|text| finder.find(text).is_some())
                {
                    workspace.update(&input.absolute, Some((text, &input.format)));
                }
            }
        };
        std::thread::scope(|scope| {
            (1..threads).for_each(|first| drop(scope.spawn(move || search(first))));
            search(0);
        });
        workspace
    }
}

//! `--fix`: applies the certain fixes, before the files are checked.

use std::{io::Write, path::PathBuf};

use base::Document;
use format::Rewrite;
use rayon::prelude::*;
use workspace::text_file::TextFile;

use super::{CheckOptions, context::Context, file};
use crate::{
    console::{self, CliError, count},
    fixing,
    input::{Input, InputOptions, Loader},
    rewrite, walk,
};

/// What was fixed, or with `--diff` would be.
#[derive(Default)]
pub(super) struct Fixed {
    pub(super) files: usize,
    fixes: usize,
    /// What is now to be checked in place of standard input.
    pub(super) stdin: Option<Vec<u8>>,
    /// The files that could not be written.
    pub(super) failures: Vec<String>,
}

struct Fixer<'a> {
    context: Context<'a>,
    /// The paths on the command line.
    named: &'a [PathBuf],
    shows_diff: bool,
}

#[derive(Default)]
struct FileResult {
    fixes: usize,
    diff: Option<String>,
    stdin: Option<Vec<u8>>,
}

/// A path that cannot be read is passed over, since the check that follows reports it.
pub(super) fn run(
    paths: &[PathBuf],
    input_options: &InputOptions,
    options: &CheckOptions,
    shows_diff: bool,
) -> Result<Fixed, CliError> {
    // What this loader learns about the files is out of date once they are fixed.
    let loader = Loader::with_settings(input_options, options.network(), options.settings()?);
    let (inputs, _) = walk::inputs(paths, &loader);
    let fixer = Fixer {
        context: Context::new(options, &loader, paths, &inputs)?,
        named: paths,
        shows_diff,
    };
    // Nothing is written until all fixes are known, so that none depends on the order of the files.
    let plans: Vec<_> = walk::in_parallel(&inputs).map(|input| fixer.plan(input)).collect();
    let results: Vec<_> = walk::in_parallel(&inputs)
        .zip(plans)
        .map(|(input, plan)| fixer.carry_out(input, plan))
        .collect();
    rewrite::print_diffs(results.iter().flatten().filter_map(|result| result.diff.as_deref()))?;

    let mut fixed = Fixed::default();
    for result in results {
        match result {
            Ok(FileResult { fixes, stdin, .. }) => {
                fixed.files += usize::from(fixes > 0);
                fixed.fixes += fixes;
                fixed.stdin = fixed.stdin.or(stdin);
            }
            Err(failure) => fixed.failures.push(failure),
        }
    }
    if let Some(text) = fixed.stdin.as_ref().filter(|_| !shows_diff) {
        console::print(|out| out.write_all(text))?;
    }
    if fixed.files > 0 {
        let verb = if shows_diff { "Would fix" } else { "Fixed" };
        let (fixes, files) = (count(fixed.fixes, "finding"), count(fixed.files, "file"));
        let _ = writeln!(std::io::stderr(), "{verb} {fixes} in {files}.");
    }
    Ok(fixed)
}

#[derive(Default)]
struct Plan {
    /// The old text, its fixed form, and the number of fixes.
    change: Option<(TextFile, Rewrite, usize)>,
    stdin: Option<Vec<u8>>,
}

impl Fixer<'_> {
    fn plan(&self, input: &Input) -> Plan {
        let is_too_large = |size: usize| size >= file::MAX_WHOLE;
        if input.size.is_some_and(|size| is_too_large(size as usize)) {
            console::complain(format!(
                "{}: not fixed: it is over {} MB",
                input.name(),
                file::MAX_WHOLE >> 20
            ));
            return Plan::default();
        }
        let Ok(bytes) = input.read_bytes() else { return Plan::default() };
        let stdin = input.size.is_none().then(|| bytes.clone());
        let old = TextFile::decode(bytes).ok().filter(|old| !is_too_large(old.text.len()));
        let change = old.and_then(|old| {
            let (new, fixes) = self.fix(input, &old.text)?;
            Some((old, new, fixes))
        });
        Plan { change: change.filter(|_| !rewrite::is_found_link(input, self.named)), stdin }
    }

    fn carry_out(&self, input: &Input, plan: Plan) -> Result<FileResult, String> {
        let mut result = FileResult { stdin: plan.stdin, ..FileResult::default() };
        let Some((old, new, fixes)) = plan.change else { return Ok(result) };
        if self.shows_diff {
            result.diff = Some(rewrite::diff(input, &format::hunks(&old.text, &new)));
        } else if let Some(stdin) = &mut result.stdin {
            *stdin = old.encode(&new.text).into_owned();
        } else {
            rewrite::replace(input, &old, &new.text)?;
        }
        Ok(FileResult { fixes, ..result })
    }

    /// The fixed text, and the number of fixes. `None` if nothing changes.
    fn fix(&self, input: &Input, text: &str) -> Option<(Rewrite, usize)> {
        let mut policy = self.context.policy(input);
        // With the cap, a round would read the whole text for each few thousand fixes.
        policy.is_uncapped = true;
        let mut fixer = fixing::Fixer {
            parse: &|text| Document::new(text, &input.format, input.absolute.clone()),
            findings: &mut |document| Ok(file::findings(input, document, &policy, &self.context)),
        };
        fixer.fix(text).ok()?
    }
}

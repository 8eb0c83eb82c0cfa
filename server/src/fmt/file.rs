//! Formats one input.

use std::{borrow::Cow, fmt::Display, path::PathBuf};

use base::{
    Document, Format,
    text::{LineColumn, Source, Unit},
};
use format::{Error, Options};
use semi_index::Language;
use workspace::{language::may_be_template, text_file::TextFile};

use crate::{
    console,
    input::{Input, Loader},
    rewrite,
};

pub(super) struct Formatter<'a> {
    pub(super) loader: &'a Loader<'a>,
    /// The paths on the command line.
    pub(super) named: &'a [PathBuf],
    pub(super) shows_diff: bool,
}

pub(super) enum Outcome {
    /// The project excludes the file, or it is in a language that has no formatter.
    Ignored,
    Unchanged,
    Changed {
        diff: Option<String>,
    },
    /// Left alone, with this message. That is no failure.
    Template(String),
    /// Left alone, with this message, since it is broken or the result failed the safety check.
    Refused(String),
}

impl Formatter<'_> {
    /// An error is about the configuration or the disk, and not about the text.
    pub(super) fn format(&self, input: &Input) -> Result<Outcome, String> {
        let Loader { workspace, files, .. } = self.loader;
        let options = workspace
            .format_options(files, &input.config, &input.absolute, &[])
            .map_err(|error| error.to_string())?;
        let job = match (options, &input.format) {
            (Some(options), Format::Data(syntax, _)) => Ok((syntax.language, options)),
            (Some(_), _) if input.size.is_none() || self.named.contains(&input.path) => {
                Err(Outcome::Refused(message(input, None, Error::Language)))
            }
            _ => Err(Outcome::Ignored),
        };
        if input.size.is_none() && !self.shows_diff {
            return filter(input, job);
        }
        match job {
            Ok((language, options)) => self.format_text(input, language, &options),
            Err(outcome) => Ok(outcome),
        }
    }

    fn format_text(
        &self,
        input: &Input,
        language: Language,
        options: &Options,
    ) -> Result<Outcome, String> {
        if input.size.is_some_and(|size| size > format::MAX_BYTES as u64) {
            return Ok(Outcome::Refused(message(input, None, Error::TooLarge)));
        }
        let old = match TextFile::decode(input.read_bytes()?) {
            Ok(old) => old,
            Err(error) => return Ok(Outcome::Refused(message(input, Some(error.place), error))),
        };
        let is_passed_over = || rewrite::is_found_link(input, self.named);
        if self.shows_diff {
            let diff = |language| format::diff(&old.text, language, options);
            return Ok(match as_checked(input, &old, language, diff, Option::is_none) {
                Ok(None) => Outcome::Unchanged,
                Ok(Some(_)) if is_passed_over() => Outcome::Ignored,
                Ok(Some(hunks)) => Outcome::Changed { diff: Some(rewrite::diff(input, &hunks)) },
                Err(error) => left_alone(input, &old, error),
            });
        }
        Ok(match formatted(input, &old, language, options) {
            Ok(Cow::Borrowed(_)) => Outcome::Unchanged,
            Ok(Cow::Owned(_)) if is_passed_over() => Outcome::Ignored,
            Ok(Cow::Owned(text)) => {
                rewrite::replace(input, &old, &text)?;
                Outcome::Changed { diff: None }
            }
            Err(error) => left_alone(input, &old, error),
        })
    }
}

/// Formats standard input to standard output. A text that is left alone is passed through, since
/// the reader may be an editor that replaces its buffer.
fn filter(input: &Input, job: Result<(Language, Options), Outcome>) -> Result<Outcome, String> {
    let bytes = input.read_bytes()?;
    let output = job.and_then(|(language, options)| {
        let old = TextFile::decode(bytes.clone())
            .map_err(|error| Outcome::Refused(message(input, Some(error.place), error)))?;
        let text = formatted(input, &old, language, &options)
            .map_err(|error| left_alone(input, &old, error))?;
        Ok(old.encode(&text).into_owned())
    });
    console::print(|out| out.write_all(output.as_ref().unwrap_or(&bytes)))
        .map_err(|error| format!("standard output: {error}"))?;
    Ok(output.err().unwrap_or(Outcome::Changed { diff: None }))
}

fn formatted<'a>(
    input: &Input,
    file: &'a TextFile,
    language: Language,
    options: &Options,
) -> Result<Cow<'a, str>, Error> {
    let format = |language| format::format(&file.text, language, options);
    as_checked(input, file, language, format, |text| matches!(text, Cow::Borrowed(_)))
}

/// Does `work` in the language that `--check` reads the file as, which may not be the `named` one, and
/// refuses a template. Telling that takes another parse, which most valid files are spared.
fn as_checked<T>(
    input: &Input,
    file: &TextFile,
    named: Language,
    work: impl Fn(Language) -> Result<T, Error>,
    is_unchanged: impl Fn(&T) -> bool,
) -> Result<T, Error> {
    let result = work(named);
    let is_plain = || !may_be_template(&input.format, file.text.as_bytes());
    if result.as_ref().is_ok_and(|done| is_unchanged(done) || is_plain()) {
        return result;
    }
    let document = Document::new(Source::flat(&*file.text), &input.format, input.absolute.clone());
    let offset = || document.index.actions().first().map_or(0, |action| action.start);
    match document.language() {
        _ if document.is_template() => Err(Error::Template { offset: offset() }),
        guessed if guessed != named => work(guessed),
        _ => result,
    }
}

fn left_alone(input: &Input, file: &TextFile, error: Error) -> Outcome {
    let place = error.offset().map(|offset| {
        let before = &file.text.as_bytes()[..offset];
        let before = before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before);
        Source::flat(before).position(before.len(), Unit::Char)
    });
    let message = message(input, place, &error);
    match error {
        Error::Template { .. } => Outcome::Template(message),
        _ => Outcome::Refused(message),
    }
}

fn message(input: &Input, place: Option<LineColumn>, cause: impl Display) -> String {
    let place = place.map(|place| format!(":{}:{}", place.line + 1, place.column + 1));
    format!("{}{}: not formatted: {cause}", input.name(), place.unwrap_or_default())
}

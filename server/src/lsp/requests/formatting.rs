//! `textDocument/formatting` and `textDocument/rangeFormatting`.

use std::sync::Arc;

use base::{Files, text::Unit};
use format::{Error, LineEnding, Options, Rewrite, Setting};
use lsp_types::{
    DocumentFormattingParams, DocumentRangeFormattingParams, FormattingOptions, MessageType, Range,
    TextEdit,
};
use semi_index::Text;

use crate::lsp::{
    request::{Answer, Context, Failure, Outcome, Request},
    session::Session,
    settings::Feature,
};

/// Editors take seconds to apply more edits than this, so neighbours are joined.
const MAX_EDITS: usize = 5000;

pub(in crate::lsp) async fn whole(
    session: &Arc<Session>,
    params: DocumentFormattingParams,
) -> Answer<Vec<TextEdit>> {
    let request = Request::new(session, &params.text_document).needing(Feature::Formatting);
    request.on_worker(move |context| edits(context, &params.options, None)).await
}

pub(in crate::lsp) async fn range(
    session: &Arc<Session>,
    params: DocumentRangeFormattingParams,
) -> Answer<Vec<TextEdit>> {
    let request = Request::new(session, &params.text_document).needing(Feature::Formatting);
    request.on_worker(move |context| edits(context, &params.options, Some(params.range))).await
}

fn edits(
    context: &Context<'_>,
    from_editor: &FormattingOptions,
    range: Option<Range>,
) -> Outcome<Vec<TextEdit>> {
    let document = context.document;
    if !document.is_data() {
        return Ok(None);
    }
    if document.is_template() {
        tell_user(context, &Error::Template { offset: 0 });
        return Ok(None);
    }
    let Some(options) = options(context, from_editor)? else { return Ok(None) };
    let text = document.text().string(0..document.text().len());
    let range = range.map(|range| context.offset(range.start)..context.offset(range.end));
    match format::rewrite(&text, document.language(), &options, range) {
        Ok(rewrite) => Ok(Some(text_edits(context, &rewrite.unwrap_or_default()))),
        Err(error) => {
            tell_user(context, &error);
            Ok(None)
        }
    }
}

fn options(context: &Context<'_>, from_editor: &FormattingOptions) -> Outcome<Options> {
    let (session, file) = (context.session, &context.snapshot.file);
    let indent = Setting::read("indent-width", &from_editor.tab_size.into()).and_then(Result::ok);
    let settings: Vec<_> = indent
        .into_iter()
        .chain([Setting::UseTabs(!from_editor.insert_spaces)])
        .chain(file.environment.settings.format_settings(context.document.language().is_yaml()))
        .collect();
    let (files, workspace) = (Files::new(session.view(&[])), &session.workspace);
    let options = workspace
        .config(&files, &file.path)
        .and_then(|config| workspace.format_options(&files, &config, &file.path, &settings))
        .map_err(|error| Failure::Refused(error.to_string()))?;
    // The editor owns a buffer's line ends, and would undo or garble a change to them.
    Ok(options.map(|options| Options { line_ending: LineEnding::Auto, ..options }))
}

pub(super) fn text_edits(context: &Context<'_>, rewrite: &Rewrite) -> Vec<TextEdit> {
    let converter = context.converter();
    let groups = rewrite.edits.chunks(rewrite.edits.len().div_ceil(MAX_EDITS).max(1));
    let edits = groups.map(|group| {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        let new_text = rewrite.text[first.new.start..last.new.end].to_owned();
        converter.edit(&(first.old.start..last.old.end), new_text)
    });
    edits.collect()
}

/// A syntax error is underlined already, and a message on each save of a template would be noise.
fn tell_user(context: &Context<'_>, error: &Error) {
    let line = |offset| context.document.text().position(offset, Unit::Char).line + 1;
    let place = error.offset().map(|offset| format!(":{}", line(offset))).unwrap_or_default();
    let name = context.document.path.file_name().unwrap_or_default().display();
    let message = format!("{name}{place}: not formatted: {error}");
    match error {
        Error::Syntax { .. } | Error::Template { .. } => tracing::info!("{message}"),
        _ => context.session.client.show(MessageType::Warning, &message),
    }
}

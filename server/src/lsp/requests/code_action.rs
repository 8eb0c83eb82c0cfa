//! `textDocument/codeAction`: the fixes for the findings on the lines of a range.

use std::sync::Arc;

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Range};

use crate::lsp::{
    diagnostics,
    request::{Answer, Context, Outcome, Request},
    session::Session,
    settings::Feature,
};

const MAX_ACTIONS: usize = 20;

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: CodeActionParams,
) -> Answer<Vec<CodeActionResponse>> {
    let is_quick_fix =
        |kind: &CodeActionKind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_quick_fix)) {
        return Ok(Some(Vec::new()));
    }
    let request = Request::new(session, &params.text_document).needing(Feature::Diagnostics);
    request.on_worker(move |context| quick_fixes(context, params.range)).await
}

fn quick_fixes(context: &Context<'_>, range: Range) -> Outcome<Vec<CodeActionResponse>> {
    let (converter, lines) =
        (context.converter(), range.start.line as usize..=range.end.line as usize);
    let findings = diagnostics::findings(context.snapshot, context.cancel)?;
    let nearby = findings.iter().filter(|finding| lines.contains(&finding.span.start().line));
    let actions = nearby.take(MAX_ACTIONS).filter_map(|finding| {
        let fix = finding.rule.fix?(context.document, finding)?;
        Some(CodeActionResponse::CodeAction(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QuickFix),
            is_preferred: Some(true),
            diagnostics: Some(vec![converter.diagnostic(finding)]),
            edit: Some(converter.workspace_edit(vec![converter.edit(&fix.range, fix.text)])),
            ..CodeAction::default()
        }))
    });
    Ok(Some(actions.collect()))
}

//! `textDocument/codeAction`: the fixes for the findings on the lines of a range, or all fixes.

use std::{sync::Arc, time::Duration};

use base::{Document, Finding, Fix, Suggestion, lock};
use lint::{
    rules::syntax,
    style::{self, meaning, rules::new_lines},
};
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Range};

use super::fix_all;
use crate::lsp::{
    diagnostics,
    request::{Answer, Context, Outcome, Request},
    session::Session,
    settings::Feature,
};

const MAX_FINDINGS: usize = 20;
/// How often, and how many times, to look whether the semantic checks are done.
const POLL_INTERVAL: Duration = Duration::from_millis(10);
const MAX_POLLS: usize = 200;

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: CodeActionParams,
) -> Answer<Vec<CodeActionResponse>> {
    let is_quick_fix =
        |kind: &CodeActionKind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    let request = Request::new(session, &params.text_document).needing(Feature::Diagnostics);
    let only = params.context.only.as_deref();
    if only.is_some_and(|kinds| !kinds.iter().any(is_quick_fix)) {
        if !only.into_iter().flatten().any(fix_all::is_within) {
            return Ok(Some(Vec::new()));
        }
        return request
            .on_worker(|context| Ok(Some(Vec::from_iter(fix_all::action(context)?))))
            .await;
    }
    if let Some(snapshot) = session.snapshot(&params.text_document.uri) {
        // Until then, the fixes are those of an earlier text.
        for _ in 0..MAX_POLLS {
            if lock(&snapshot.semantic).dependencies.is_some()
                || snapshot.superseded.check().is_err()
            {
                break;
            }
            tokio::time::sleep(POLL_INTERVAL).await;
        }
    }
    request.on_worker(move |context| quick_fixes(context, params.range)).await
}

fn quick_fixes(context: &Context<'_>, range: Range) -> Outcome<Vec<CodeActionResponse>> {
    let (converter, lines) =
        (context.converter(), range.start.line as usize..=range.end.line as usize);
    let findings = diagnostics::findings(context.snapshot, context.cancel)?;
    let nearby = findings
        .iter()
        .filter(|finding| lines.contains(&finding.span.start().line))
        .take(MAX_FINDINGS);
    let mends = nearby
        .clone()
        .filter_map(|finding| Some((finding, mend(context.document, finding)?, true)));
    // No comment makes a broken text load.
    let can_be_off = |finding: &&Finding| {
        finding.rule != &syntax::RULE && !context.snapshot.file.policy.ignores_comments
    };
    let suppressions = nearby.filter(can_be_off).filter_map(|finding| {
        Some((
            finding,
            ide::suppress::for_line(context.document, finding.rule, finding.span.start().line)?,
            false,
        ))
    });
    let (mut actions, mut offered) = (Vec::new(), Vec::<Fix>::new());
    for (finding, fix, is_preferred) in mends.chain(suppressions) {
        if offered.contains(&fix) {
            continue;
        }
        offered.push(fix.clone());
        actions.push(CodeActionResponse::CodeAction(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QuickFix),
            is_preferred: Some(is_preferred),
            diagnostics: Some(vec![converter.diagnostic(finding)]),
            edit: Some(converter.workspace_edit(vec![converter.edit(&fix.range, fix.text)])),
            ..CodeAction::default()
        }));
    }
    Ok(Some(actions))
}

/// A style fix that is meant to keep the meaning is offered only if it does. The editor owns a
/// buffer's line ends.
fn mend(document: &Document, finding: &Finding) -> Option<Fix> {
    let Suggestion { fix, is_certain } = finding.fix(document)?;
    let is_checked = is_certain && style::is_style(finding.rule);
    let is_safe = || !is_checked || meaning::is_kept_by(document, &fix);
    (finding.rule != &new_lines::RULE && is_safe()).then_some(fix)
}

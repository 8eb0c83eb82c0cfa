//! The code action `source.fixAll`, which editors run on save: the certain fixes of the structural
//! findings, style included.

use base::{Document, Format};
use lint::{StructuralCache, style::rules::new_lines};
use lsp_types::{CodeAction, CodeActionKind, CodeActionResponse};

use super::formatting::text_edits;
use crate::{
    fixing::Fixer,
    lsp::request::{Context, Outcome},
};

pub(in crate::lsp) const KIND: &str = "source.fixAll.semi-ls";

/// Returns true if a client that asks for `kind` means this action, or a group that has it.
pub(super) fn is_within(kind: &CodeActionKind) -> bool {
    KIND.strip_prefix(kind.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

pub(super) fn action(context: &Context<'_>) -> Outcome<CodeActionResponse> {
    let (file, document) = (&context.snapshot.file, context.document);
    let Some(format): Option<&Format> = file.format_for(document.text()) else { return Ok(None) };
    if !file.is_checked() || format.is_slow() {
        return Ok(None);
    }
    // The editor owns a buffer's line ends, and would undo or garble a change to them.
    let mut policy = file.policy.clone();
    policy.set(&new_lines::RULE, None);
    policy.is_uncapped = true;
    let mut fixer = Fixer {
        parse: &|text| Document::new(text, format, document.path.clone()),
        findings: &mut |document| {
            Ok(StructuralCache::default().findings(document, &policy, context.cancel)?.finish())
        },
    };
    let Some((rewrite, _)) = fixer.fix(&document.text().string(0..usize::MAX))? else {
        return Ok(None);
    };
    Ok(Some(CodeActionResponse::CodeAction(CodeAction {
        title: "Apply all certain fixes".into(),
        kind: Some(CodeActionKind::new(KIND)),
        edit: Some(context.converter().workspace_edit(text_edits(context, &rewrite))),
        ..CodeAction::default()
    })))
}

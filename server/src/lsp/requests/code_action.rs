//! `textDocument/codeAction`: the fixes for the findings on the lines of a range.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    analysis::fixes,
    lsp::{
        diagnostics,
        dispatch::{Answer, Request},
    },
};

const MAX_ACTIONS: usize = 20;

#[derive(Deserialize)]
pub(super) struct Params {
    range: lsp_types::Range,
    #[serde(default)]
    context: Value,
}

pub(super) fn handle(request: &Request<'_>, params: Params) -> Answer<Vec<Value>> {
    if params.context["only"]
        .as_array()
        .is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix" || kind == ""))
    {
        return Ok(Vec::new());
    }
    let (ruler, lines) =
        (request.ruler(), params.range.start.line as usize..=params.range.end.line as usize);
    let findings = diagnostics::findings(request.context, request.snapshot)?;
    let nearby = findings
        .iter()
        .filter(|finding| lines.contains(&finding.span.start().line))
        .take(MAX_ACTIONS);
    let actions = nearby.filter_map(|finding| {
        let fix = fixes::fix(request.document, finding)?;
        Some(json!({
            "title": fix.title,
            "kind": "quickfix",
            "isPreferred": true,
            "diagnostics": [ruler.diagnostic(finding)],
            "edit": ruler.edits([(fix.range, fix.text)]),
        }))
    });
    Ok(actions.collect())
}

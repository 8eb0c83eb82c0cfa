//! `semi/language`: what a file would be read as, so that an editor knows whether to attach.

use crate::{
    config::Configs,
    files::uri,
    lsp::{
        context::Context,
        dispatch::Answer,
        documents::{Reading, Snapshot},
        from_proto::AboutDocument,
    },
};

pub(super) fn handle(
    _: &Context,
    snapshot: Option<&Snapshot>,
    params: AboutDocument,
) -> Answer<Option<String>> {
    let of_closed = || {
        let path = uri::to_path(&params.text_document.uri)?;
        Some(
            Reading::new("", &path, Configs::default().for_file(&path).unwrap_or_default(), 0)
                .language,
        )
    };
    Ok(snapshot
        .map(|snapshot| snapshot.reading.language.clone())
        .or_else(of_closed)
        .filter(|name| !name.is_empty()))
}

//! Runs one request: on the right thread, with its snapshot, and always with one reply.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::Arc,
};

use lsp_types::Position;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::{
    context::Context,
    documents::Snapshot,
    from_proto,
    message::{self, Failure},
    settings::Feature,
    to_proto::{Location, Ruler},
};
use crate::{
    analysis::{
        Cancelled, Document,
        navigation::{Files, Target},
    },
    lock,
};

pub(super) type Answer<T> = Result<T, Failure>;

/// A request about an open document.
pub(super) struct Request<'a> {
    pub(super) context: &'a Context,
    pub(super) snapshot: &'a Snapshot,
    pub(super) document: &'a Document,
}

/// A request as it arrived, and where its result goes.
pub(super) struct Call<'a> {
    pub(super) context: &'a Context,
    pub(super) snapshot: Option<&'a Snapshot>,
    pub(super) params: &'a str,
    pub(super) out: &'a mut Vec<u8>,
}

pub(super) struct Method {
    pub(super) name: &'static str,
    pub(super) lane: Lane,
    pub(super) feature: Option<Feature>,
    pub(super) handle: fn(Call<'_>) -> Answer<()>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lane {
    /// It takes microseconds at any size, so it is answered on the spot.
    Quick,
    Worker,
    /// On a worker, with a reply of megabytes.
    Bulk,
}

impl Method {
    pub(super) fn start(
        &'static self,
        context: Context,
        snapshot: Option<Arc<Snapshot>>,
        id: Value,
        params: &str,
    ) {
        let session = Arc::clone(&context.session);
        if self.lane == Lane::Quick && !snapshot.as_ref().is_some_and(|snapshot| snapshot.is_slow())
        {
            return session
                .client
                .outbox
                .send(None, self.answer(&context, snapshot.as_deref(), &id, params));
        }
        let params = params.to_owned();
        lock(&session.pending).insert(id.to_string(), context.cancel.clone());
        session.workers.run(move || {
            let session = &context.session;
            session.client.outbox.wait_for_room();
            session
                .client
                .outbox
                .send(None, self.answer(&context, snapshot.as_deref(), &id, &params));
            lock(&session.pending).remove(&id.to_string());
        });
    }

    fn answer(
        &self,
        context: &Context,
        snapshot: Option<&Snapshot>,
        id: &Value,
        params: &str,
    ) -> Vec<u8> {
        let is_on = |snapshot: &&Snapshot| {
            self.feature
                .is_none_or(|feature| context.settings.allows(feature, &snapshot.reading.language))
        };
        let buffer = if self.lane == Lane::Bulk {
            context.session.client.outbox.large_buffer()
        } else {
            Vec::new()
        };
        message::reply(id, buffer, |out| {
            context.cancel.check()?;
            let call = Call { context, snapshot: snapshot.filter(is_on), params, out };
            catch_unwind(AssertUnwindSafe(|| (self.handle)(call))).unwrap_or_else(|_| {
                Err(Failure::new(
                    Failure::INTERNAL_ERROR,
                    "semi-ls failed on this request; its log has the cause",
                ))
            })
        })
    }
}

impl Call<'_> {
    /// Answers with `handle`; or with null, if the document is not open or the feature is off.
    pub(super) fn on_document<P: DeserializeOwned, R: Serialize>(
        self,
        handle: fn(&Request<'_>, P) -> Answer<R>,
    ) -> Answer<()> {
        let params = serde_json::from_str(self.params)?;
        let result = self
            .request(Snapshot::document)?
            .map(|request| handle(&request, params))
            .transpose()?;
        Ok(serde_json::to_writer(self.out, &result)?)
    }

    /// The same for a handler that reads the whole document, and writes its large result itself.
    pub(super) fn on_whole_document(
        self,
        handle: fn(&Request<'_>, &mut Vec<u8>) -> Answer<()>,
    ) -> Answer<()> {
        match self.request(Snapshot::flat)? {
            Some(request) => handle(&request, self.out),
            None => Ok(serde_json::to_writer(self.out, &Value::Null)?),
        }
    }

    /// Answers with `handle`, whether or not a document is open.
    pub(super) fn on_session<P: DeserializeOwned, R: Serialize>(
        self,
        handle: fn(&Context, Option<&Snapshot>, P) -> Answer<R>,
    ) -> Answer<()> {
        let result = handle(self.context, self.snapshot, serde_json::from_str(self.params)?)?;
        Ok(serde_json::to_writer(self.out, &result)?)
    }
}

impl<'a> Call<'a> {
    fn request(
        &self,
        document: fn(&Snapshot) -> Result<Option<&Document>, Cancelled>,
    ) -> Answer<Option<Request<'a>>> {
        let Some(snapshot) = self.snapshot else { return Ok(None) };
        let document = document(snapshot).map_err(|Cancelled| {
            Failure::new(lsp_types::error_codes::CONTENT_MODIFIED, "the text has changed")
        })?;
        Ok(document.map(|document| Request { context: self.context, snapshot, document }))
    }
}

impl Request<'_> {
    pub(super) fn offset(&self, position: Position) -> usize {
        from_proto::offset(self.document.text(), position, self.context.session.client.unit)
    }

    pub(super) fn ruler(&self) -> Ruler<'_> {
        Ruler { text: self.document.text(), ..self.context.ruler(self.snapshot) }
    }

    /// Where the targets that `find` gives are. `None` if there are none.
    pub(super) fn locations(
        &self,
        find: impl FnOnce(&Files<'_>) -> Vec<Target>,
    ) -> Option<Vec<Location>> {
        let found = self.context.locate(Some(self.snapshot), |files| {
            find(files).into_iter().map(|target| (target, ())).collect()
        });
        (!found.is_empty()).then(|| found.into_iter().map(|(location, ..)| location).collect())
    }

    /// The client's capability at a JSON Pointer below `textDocument`.
    pub(super) fn capability(&self, pointer: &str) -> &Value {
        self.context.session.client.capability(&format!("/textDocument{pointer}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lsp::{state::State, transport::Outbox};

    #[test]
    fn a_panic_fails_only_its_request() {
        let context = State::new(Outbox::default(), &Value::Null).context();
        let answer = |handle| {
            let method = Method { name: "test", lane: Lane::Quick, feature: None, handle };
            serde_json::from_slice::<Value>(&method.answer(&context, None, &7.into(), "null"))
                .unwrap()
        };
        let failed = answer(|call| {
            call.out.extend(b"[1,");
            let _held = lock(&call.context.session.pending);
            panic!("a bug");
        });
        assert_eq!(
            (&failed["id"], &failed["error"]["code"]),
            (&7.into(), &Failure::INTERNAL_ERROR.into())
        );
        let next = answer(|call| {
            call.on_session(|context, _, ()| Ok(lock(&context.session.pending).len()))
        });
        assert_eq!(next["result"], 0);
    }
}

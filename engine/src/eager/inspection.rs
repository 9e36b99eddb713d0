//! What the calculi need beyond the public primitives: updates that can be told apart, and the trace itself.

pub(crate) use super::action::Body;
pub(crate) use super::memo::{Call, Copying};

use super::action::{Action, Life};
use super::timeline::ORIGIN;
use super::{Context, Engine, Id, Mod, NONE};
use crate::fault::{Broken, Fault};
use crate::handle::Handle;
use crate::value::Value;
use crate::{Data, Result};
use std::any::Any;

/// One action of the trace, with the value that it holds.
pub(crate) enum Event<'e> {
    Allocation(Handle, &'e dyn Any),
    Write(Handle, &'e dyn Any),
    Read(Handle, &'e dyn Any),
    /// The start of an update, with its [`Body`].
    Update(&'e dyn Any),
    /// The start of a memoized call, with its [`Call`].
    Call(&'e dyn Any),
    /// The end of the latest update or call that has not ended.
    End,
    Note(&'e dyn Any),
}

impl Engine {
    /// `shares` is whether actions share time stamps.
    pub(crate) fn configured(shares: bool, broken: Broken) -> Engine {
        let mut engine = Engine::new();
        (engine.0.line.shares, engine.0.broken) = (shares, broken);
        engine
    }

    /// The whole trace, in order. No update in it may be a `compute`.
    pub(crate) fn trace(&self) -> impl Iterator<Item = Event<'_>> {
        self.identified_trace().map(|(_, event)| event)
    }

    /// [`Engine::trace`], with a name that each action keeps until it is undone.
    pub(crate) fn identified_trace(&self) -> impl Iterator<Item = (Handle, Event<'_>)> {
        let (line, handle) = (&self.0.line, |id| self.0.handle::<()>(id).0);
        let next = |&id: &Id| Some(line[id].next).filter(|&next| next != NONE);
        let event = move |id: Id| match &line[id].action {
            Action::Mark => Event::End,
            Action::Mod(_, modifiable) => Event::Allocation(handle(id), modifiable.first.as_any()),
            Action::Write { target, value } => Event::Write(handle(*target), value.as_any()),
            Action::Read { source, seen, .. } => Event::Read(handle(*source), seen.as_any()),
            Action::Update { body, .. } => Event::Update(&**body),
            Action::Memo { call, .. } => Event::Call(&**call),
            Action::Note(note) => Event::Note(note.as_any()),
        };
        std::iter::successors(next(&ORIGIN), next).map(move |id| (handle(id), event(id)))
    }
}

impl Context {
    /// [`Context::update`], whose first run may differ from the later ones and have a result.
    pub(crate) fn update_as<B: Body, R>(
        &mut self,
        body: B,
        first_run: impl FnOnce(&B, &mut Context) -> Result<R>,
    ) -> Result<R> {
        self.record_update(body, |body, cx| Ok((first_run(body, cx)?, Action::Mark)))
    }

    pub(crate) fn is_broken_by(&self, fault: Fault) -> bool {
        self.broken.by(fault)
    }

    /// What `source` holds now, with no dependence on that.
    pub(crate) fn peek<T: Data>(&mut self, source: Mod<T>) -> Result<&T> {
        let id = self.resolve_now(source.0)?;
        Ok(self.value_at(id, self.now).get())
    }

    /// [`Engine::input`], for one that a computation finds to have been there all along.
    pub(crate) fn input<T: Data>(&mut self, value: T) -> Mod<T> {
        let id = self.line.hold(Action::allocation(Life::Input, value));
        self.handle(id)
    }

    /// Puts `note` in the trace.
    pub(crate) fn note<T: Data>(&mut self, note: T) {
        self.record(Action::Note(Value::new(note)));
    }
}

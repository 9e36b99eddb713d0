//! Values of any type, kept without an allocation if they are small.

use smallbox::{SmallBox, smallbox};
use std::any::Any;

/// What an engine can hold. Each read clones it, so put a large value behind an `Rc`.
pub trait Data: Clone + PartialEq + 'static {}

impl<T: Clone + PartialEq + 'static> Data for T {}

trait Erased: Any {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Data> Erased for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

/// Three words hold a list's cell: a number and a handle.
pub(crate) struct Value(SmallBox<dyn Erased, [usize; 3]>);

const TYPED: &str = "a live handle has the type of its contents";

impl Value {
    #[inline]
    pub fn new<T: Data>(value: T) -> Value {
        Value(smallbox!(value))
    }

    #[inline(always)]
    pub fn get<T: Data>(&self) -> &T {
        (&*self.0 as &dyn Any).downcast_ref().expect(TYPED)
    }

    #[cfg(feature = "calculi")]
    pub fn as_any(&self) -> &dyn Any {
        &*self.0
    }

    /// Whether that changes it.
    #[inline]
    pub fn set<T: Data>(&mut self, value: T) -> bool {
        let old: &mut T = (&mut *self.0 as &mut dyn Any).downcast_mut().expect(TYPED);
        let differs = *old != value;
        *old = value;
        differs
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Value) -> bool {
        self.0.equals(&*other.0)
    }
}

use super::{Fallible, Stop};

/// Growth that reports a lack of memory where `Vec`'s own methods abort the process.
///
/// Hot loops call [`Grow::make_room`] once and then push without checks.
pub(crate) trait Grow<T> {
    /// A new vector of the same items.
    fn try_copy(items: &[T]) -> Fallible<Vec<T>>
    where
        T: Clone,
    {
        let mut copy = Vec::new();
        copy.make_room(items.len())?;
        copy.extend_from_slice(items);
        Ok(copy)
    }

    /// Makes sure that `more` further items fit.
    fn make_room(&mut self, more: usize) -> Fallible;

    /// Empties the vector and makes sure that `capacity` items fit.
    fn reset(&mut self, capacity: usize) -> Fallible;

    /// Replaces the contents by `len` copies of `value`.
    fn refill(&mut self, len: usize, value: T) -> Fallible
    where
        T: Clone;

    fn try_push(&mut self, item: T) -> Fallible;

    /// Appends `items`, whose size hint must have a true upper bound.
    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Fallible;

    /// Replaces the contents by `items`, of which the same holds.
    #[inline]
    fn set_to(&mut self, items: impl IntoIterator<Item = T>) -> Fallible {
        self.reset(0)?;
        self.try_extend(items)
    }
}

impl<T> Grow<T> for Vec<T> {
    #[inline]
    fn make_room(&mut self, more: usize) -> Fallible {
        if self.capacity() - self.len() >= more { Ok(()) } else { grow(self, more) }
    }

    #[inline]
    fn reset(&mut self, capacity: usize) -> Fallible {
        self.clear();
        self.make_room(capacity)
    }

    #[inline]
    fn refill(&mut self, len: usize, value: T) -> Fallible
    where
        T: Clone,
    {
        self.reset(len)?;
        self.resize(len, value);
        Ok(())
    }

    #[inline]
    fn try_push(&mut self, item: T) -> Fallible {
        self.make_room(1)?;
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Fallible {
        let items = items.into_iter();
        self.make_room(items.size_hint().1.ok_or(Stop::Internal)?)?;
        self.extend(items);
        Ok(())
    }
}

/// Above this many vertices, a stage frees its scratch when it is done, to keep the peak low.
const MOST_VERTICES_KEPT: usize = 1 << 18;

/// Frees a stage's scratch if the polygon is so large that memory matters more than reuse.
#[inline]
pub(crate) fn release_if_large<T: Default>(scratch: &mut T, vertices: usize) {
    if vertices > MOST_VERTICES_KEPT {
        *scratch = T::default();
    }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Fallible {
    items.try_reserve(more).map_err(|_| Stop::OutOfMemory)
}

/// As `Box::new`, which aborts without memory.
#[expect(unsafe_code, reason = "`Box::try_new` is not stable")]
pub(crate) fn try_box<T>(value: T) -> Fallible<Box<T>> {
    let mut slot = Vec::new();
    slot.try_reserve_exact(1).map_err(|_| Stop::OutOfMemory)?;
    slot.push(value);
    // SAFETY: a slice of one item has the layout of that item.
    Ok(unsafe { Box::from_raw(Box::into_raw(slot.into_boxed_slice()).cast()) })
}

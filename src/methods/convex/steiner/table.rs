//! A value for each ordered pair of notches.

use std::ops::{Index, IndexMut};

use crate::support::{Fallible, Grow, Watch};

/// Notches count from 1, so that 0 and one past the last can stand for the ends of the whole run.
#[derive(Default)]
pub(super) struct Table<T> {
    values: Vec<T>,
    stride: usize,
}

impl<T: Copy> Table<T> {
    pub fn refill(&mut self, notch_count: usize, value: T, watch: &Watch) -> Fallible {
        self.stride = notch_count + 2;
        self.values.reset(self.stride * self.stride)?;
        for row in 1..=self.stride {
            watch.tick(self.stride / 32)?;
            self.values.resize(row * self.stride, value);
        }
        Ok(())
    }
}

impl<T> Index<(usize, usize)> for Table<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.values[row * self.stride + column]
    }
}

impl<T> IndexMut<(usize, usize)> for Table<T> {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.values[row * self.stride + column]
    }
}

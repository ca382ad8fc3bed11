use std::fmt;

use super::{Fallible, Stop};

/// A string that reports a lack of memory where `String` aborts. `write!` works on it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Text(pub String);

impl Text {
    /// As `to_string`.
    pub fn of(value: impl fmt::Display) -> Fallible<Self> {
        let mut text = Self::default();
        write!(text, "{value}").map(|()| text)
    }

    #[inline]
    pub fn push(&mut self, text: &str) -> Fallible {
        self.0.try_reserve(text.len()).map_err(|_| Stop::OutOfMemory)?;
        self.0.push_str(text);
        Ok(())
    }

    pub fn write_fmt(&mut self, arguments: fmt::Arguments) -> Fallible {
        fmt::write(self, arguments).map_err(|_| Stop::OutOfMemory)
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push(text).map_err(|_| fmt::Error)
    }
}

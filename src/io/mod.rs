//! Text and bytes in and out. Nothing here opens a file or depends on the host's locale.

mod features;
mod picture;
mod read;
mod strict;
mod write;

pub use features::{Features, Format};
pub use picture::Picture;
pub use strict::Wkt;
pub use write::Writer;

pub(crate) use crate::support::Text;

//! The cartridges that the user can choose from.

mod entry;
mod labels;
mod query;
mod scan;
mod watched;

pub use entry::{Entry, key_of};
pub(crate) use labels::png_of;
pub use labels::{label_of, thumbnail_of};
pub use query::{Query, Shelf, Sort, tags_of};
pub use scan::scan;
pub use watched::Library;

//! The cartridges that the user can choose from.

mod entry;
mod labels;
mod packing;
mod query;
mod recognise;
mod scan;
mod scanner;
mod watched;

pub use entry::{Entry, key_of};
pub(crate) use labels::png_of;
pub use labels::{label_of, thumbnail_of};
pub use packing::pack_into;
pub use query::{Query, Shelf, Sort, tags_of};
pub use recognise::{is_cartridge, is_ours};
pub use scan::scan;
pub use watched::Library;

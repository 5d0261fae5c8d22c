//! The whole console without its window, driven by raw device events.

mod journeys;
mod layers;
mod rig;
mod soak;
mod timing;

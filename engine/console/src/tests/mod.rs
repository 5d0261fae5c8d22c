//! The whole console without its window, driven by raw device events.

mod idling;
mod journeys;
mod layers;
mod rig;
mod soak;
mod timing;

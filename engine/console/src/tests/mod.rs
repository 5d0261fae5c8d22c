//! The whole console without its window, driven by raw device events.

mod coding;
mod idling;
mod journeys;
mod keeping;
mod layers;
mod pads;
mod progress;
mod rig;
mod soak;
mod timing;

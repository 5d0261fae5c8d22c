//! Cartwheel as a libretro core.

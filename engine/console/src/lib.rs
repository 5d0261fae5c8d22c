//! Cartwheel's window: player, launcher and workshop.

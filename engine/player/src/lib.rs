//! What surrounds a running Cartwheel program: library, settings, save states, rewind.

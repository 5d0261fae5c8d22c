//! The documents of Cartwheel's pixel, map and music editors, with no window.

//! Cartwheel's player for web pages.

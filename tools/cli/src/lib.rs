//! Cartwheel's command line.

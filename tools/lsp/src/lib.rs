//! Cartwheel's language server.

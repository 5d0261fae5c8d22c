//! Cartwheel's cartridge format and its table of machines.

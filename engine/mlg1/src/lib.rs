//! A compiler from mlg1 to g1 programs.

//! Native code generation shared by Cartwheel's compiled back ends.

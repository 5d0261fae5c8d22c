//! Cartwheel's asset pipeline: a project folder in, a cartridge out.

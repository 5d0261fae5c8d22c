//! What an editor asks of source: diagnostics, names, completion and help.

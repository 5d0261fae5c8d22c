//! The IBNIZ machine.

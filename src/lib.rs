//! A computer algebra system.

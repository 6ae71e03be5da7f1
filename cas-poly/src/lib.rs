//! Polynomials and rational functions.

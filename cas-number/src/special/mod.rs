//! Special functions of complex balls, on principal branches.
//!
//! Nothing here guards against cancellation: it shows in the radius, and the caller raises the precision.

mod bessel;
mod classical;
mod continuation;
mod elliptic;
mod gamma;
mod hypergeometric;
mod incomplete;
mod lambert;
mod series;
mod zeta;

pub use bessel::{bessel_i, bessel_j, bessel_k, bessel_y};
pub use classical::{airy, hermite, legendre_p, legendre_q, tricomi};
pub use elliptic::{Amplitude, complete_e, complete_k, complete_pi};
pub use gamma::{beta, binomial, gamma, log_gamma, polygamma};
pub use hypergeometric::{appell_f1, hypergeometric, polylog};
pub use incomplete::{
    chi, ci, ei, erf, erfc, erfi, expint, fresnel_c, fresnel_s, li, lower_gamma, shi, si, upper_gamma,
};
pub use lambert::lambert_w;
pub use zeta::{hurwitz_zeta, zeta};

/// A sum that needs more terms than this is given up.
const MAX_TERMS: i64 = 2_000_000;

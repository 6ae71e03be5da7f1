//! The calculator's commands as typed functions. Each turns a spent budget into an error value.
//!
//! [`Session::call`](crate::Session::call) reaches any command by name, with its keywords.

pub use crate::commands::algebra::*;
pub use crate::commands::arithmetic::*;
pub use crate::commands::calculus::*;
pub use crate::commands::expressions::*;
pub use crate::commands::integrate::*;
pub use crate::commands::kernels::*;
pub use crate::commands::linear_algebra::*;
pub use crate::commands::matrices::*;
pub use crate::commands::numbers::*;
pub use crate::commands::ode::*;
pub use crate::commands::output::*;
pub use crate::commands::polynomials::*;
pub use crate::commands::rules::*;
pub use crate::commands::simplify::*;
pub use crate::commands::solve::*;

//! Ball arithmetic: a midpoint of any precision, and a radius that bounds every error made so far.
//!
//! No operation fails. Where nothing can be said (a pole, a ball across a branch cut) the radius is
//! infinite, and the caller tries again at a higher precision. The precision belongs to the thread.

mod complex;
mod constants;
mod elementary;
mod magnitude;
mod real;
mod stepped;
mod transcendental;

use std::cell::Cell;

pub use complex::Complex;
pub use magnitude::Magnitude;
pub use real::Real;

thread_local! {
    static PRECISION: Cell<i64> = const { Cell::new(64) };
}

/// The number of bits to which midpoints are rounded.
#[inline]
pub fn precision() -> i64 {
    PRECISION.get()
}

/// Runs `work` at a precision of `bits`.
pub fn with_precision<T>(bits: i64, work: impl FnOnce() -> T) -> T {
    struct Restore(i64);
    impl Drop for Restore {
        fn drop(&mut self) {
            PRECISION.set(self.0);
        }
    }
    let _restore = Restore(PRECISION.replace(bits));
    work()
}

/// Runs `work` with `bits` more bits of precision.
pub fn with_guard_bits<T>(bits: i64, work: impl FnOnce() -> T) -> T {
    with_precision(precision() + bits, work)
}

/// Derives the operators on owned balls and on small integers from those on references.
macro_rules! ball_operators {
    ($type:ty: $($trait:ident $method:ident),+) => {
        $(
            ball_operators!(@one $trait $method, $type, $type, $type, |a, b| (&a).$method(&b));
            ball_operators!(@one $trait $method, $type, $type, &$type, |a, b| (&a).$method(b));
            ball_operators!(@one $trait $method, $type, &$type, $type, |a, b| a.$method(&b));
            ball_operators!(@one $trait $method, $type, $type, i64, |a, b| a.$method(<$type>::from(b)));
            ball_operators!(@one $trait $method, $type, &$type, i64, |a, b| a.$method(<$type>::from(b)));
            ball_operators!(@one $trait $method, $type, i64, $type, |a, b| <$type>::from(a).$method(b));
            ball_operators!(@one $trait $method, $type, i64, &$type, |a, b| <$type>::from(a).$method(b));
        )+
        impl Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                -&self
            }
        }
    };
    (@one $trait:ident $method:ident, $out:ty, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl $trait<$right> for $left {
            type Output = $out;
            #[inline]
            fn $method(self, $b: $right) -> $out {
                let $a = self;
                $body
            }
        }
    };
}
use ball_operators;

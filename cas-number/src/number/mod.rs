//! Exact numbers that stay in a machine word while they can, and decimal floats.

mod float;
mod integer;
mod long;
mod mixed;
mod rational;

pub use float::Float;
pub use integer::Integer;
pub use mixed::Number;
pub use rational::Rational;

/// Derives an operator's owned and assigning forms from its form on two references.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_operators {
    ($type:ty: $($trait:ident $method:ident $assign_trait:ident $assign:ident),+) => {$(
        impl std::ops::$trait for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(self, &other)
            }
        }
        impl std::ops::$assign_trait<&$type> for $type {
            #[inline]
            fn $assign(&mut self, other: &$type) {
                *self = std::ops::$trait::$method(&*self, other);
            }
        }
        impl std::ops::$assign_trait for $type {
            #[inline]
            fn $assign(&mut self, other: $type) {
                *self = std::ops::$trait::$method(&*self, &other);
            }
        }
    )+};
}

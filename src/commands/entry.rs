//! The macro that turns entries into a table of commands, and the public ones into Rust functions too.

/// Declares the module's `COMMANDS`. An entry reads like a function:
///
/// ```text
/// /// The help.
/// pub fn name(f: Expr, n: i64 = "6"; force: bool = "False") -> Expr { work(&f, n, force) }
///     .wolfram("Name").example("name(x)", "x");
/// ```
///
/// The types are those of [`super::types`], and a default is text in the default syntax. Parameters after
/// the `;` are given by keyword only. A first `&mut evaluator` names the evaluator. The body gives a `Result`.
/// With `pub`, the entry is also a function of [`crate::operations`], on the parameters before the `;`.
macro_rules! commands {
    ($(
        $(#[doc = $help:literal])+
        $($word:ident)+ ($($parameters:tt)*) -> $outcome:ty $body:block
        $(.$detail:ident($($value:expr),*))+;
    )+) => {
        pub(crate) const COMMANDS: &[$crate::commands::Command] = &[$(
            commands!(@entry [$($word)+] [$($help)+] ($($parameters)*) $outcome, $body)$(.$detail($($value),*))+
        ),+];
        $(commands!(@function [$($word)+] [$($help)+] ($($parameters)*) $outcome, $body);)+
    };

    (@entry [$(pub)? fn $command:ident] [$($help:literal)+] (
        $(&mut $evaluator:ident,)? $($name:ident: $type:ty $(= $default:literal)?),*
        $(; $($keyword:ident: $keyword_type:ty $(= $keyword_default:literal)?),+)?
    ) $outcome:ty, $body:block) => {
        $crate::commands::Command::new::<$outcome>(
            stringify!($command),
            concat!($($help),+),
            &[$(commands!(@parameter $name, $type, $($default)?)),*],
            &[$($(commands!(@parameter $keyword, $keyword_type, $($keyword_default)?)),+)?],
            |call| {
                $(let $name = call.next::<$type>()?;)*
                $($(let $keyword = call.next::<$keyword_type>()?;)+)?
                $(let $evaluator = &mut *call.evaluator;)?
                let outcome: cas_core::Result<$outcome> = $body;
                Ok($crate::commands::types::Outcome::deliver(outcome?, call.evaluator))
            },
        )
    };
    (@parameter $name:ident, $type:ty, $($default:literal)?) => {
        $crate::commands::Parameter::new::<$type>(stringify!($name), concat!("" $(, $default)?))
    };

    (@function [fn $command:ident] $($rest:tt)+) => {};
    (@function [pub fn $command:ident] [$($help:literal)+] (
        $(&mut $evaluator:ident,)? $($name:ident: $type:ident $(<$inner:ident>)? $(= $default:literal)?),*
        $(; $($keyword:ident: $keyword_type:ty $(= $keyword_default:literal)?),+)?
    ) $outcome:ty, $body:block) => {
        $(#[doc = $help])+
        pub fn $command($($name: commands!(@rust $type $($inner)?)),*) -> cas_core::Result<$outcome> {
            cas_core::budget::guard(|| {
                $(let $name = commands!(@read $name, $type $(<$inner>)?);)*
                commands!(@own $($name $type)*);
                $($(let $keyword = commands!(@parameter $keyword, $keyword_type, $($keyword_default)?)
                    .default_value::<$keyword_type>()?;)+)?
                $(
                    let session = $crate::Session::new();
                    let $evaluator = &mut $crate::session::Evaluator::new(&session);
                )?
                $body
            })
        }
    };

    (@own $f:ident Expr $x:ident MainVariable $($rest:tt)*) => { let $x = $f.own_variable(&$x); };
    (@own $($rest:tt)*) => {};

    (@rust List) => { &[cas_core::Expr] };
    (@rust Rest $inner:ident) => { &[cas_core::Expr] };
    (@rust Option i64) => { Option<i64> };
    (@rust Option Text) => { Option<&str> };
    (@rust Option $inner:ident) => { Option<&cas_core::Expr> };
    (@rust Matrix) => { impl std::borrow::Borrow<cas_linalg::Matrix> };
    (@rust Text) => { &str };
    (@rust Side) => { $crate::Side };
    (@rust Size) => { usize };
    (@rust Digits) => { u32 };
    (@rust i64) => { i64 };
    (@rust bool) => { bool };
    (@rust $other:ident) => { impl Into<cas_core::Expr> };

    (@read $name:ident, List) => { $name.to_vec() };
    (@read $name:ident, Rest<$inner:ident>) => {
        $name.iter().cloned().map(<$inner as $crate::commands::types::Plain>::of).collect::<cas_core::Result<Vec<_>>>()?
    };
    (@read $name:ident, Option<i64>) => { $name };
    (@read $name:ident, Option<Text>) => { $name.map(str::to_owned) };
    (@read $name:ident, Option<$inner:ident>) => {
        $name.cloned().map(<$inner as $crate::commands::types::Plain>::of).transpose()?
    };
    (@read $name:ident, Matrix) => { std::borrow::Borrow::<cas_linalg::Matrix>::borrow(&$name).clone() };
    (@read $name:ident, Text) => { $name.to_owned() };
    (@read $name:ident, Side) => { $name };
    (@read $name:ident, MainVariable) => { Into::<cas_core::Expr>::into($name) };
    (@read $name:ident, $type:ident) => { <$type as $crate::commands::types::Plain>::of($name.into())? };
}

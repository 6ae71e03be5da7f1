//! Whatever either parser reads must print in every format, and read back as itself.
#![no_main]

use cas::{Charset, Expr, Syntax};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for syntax in [Syntax::Sympy, Syntax::Wolfram] {
        cas_fuzz::bounded(|| {
            let expr = Expr::parse(text, syntax)?;
            _ = (expr.to_latex(), expr.to_pretty(40, Charset::Unicode), expr.repr(), expr.to_dot());
            let printed = expr.to_text(syntax);
            match Expr::parse(&printed, syntax) {
                Err(error) if error.kind() == cas::ErrorKind::Limit => {}
                again => assert!(
                    expr.has_float() || again.as_ref().ok() == Some(&expr),
                    "{text:?}: {printed}: {again:?}"
                ),
            }
            Ok(())
        });
    }
});

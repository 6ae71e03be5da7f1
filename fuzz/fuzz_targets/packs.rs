//! Any text is a pack that can be applied, or an error.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    cas_fuzz::bounded(|| {
        let mut session = cas::Session::new();
        session.load_rules("fuzzed", text)?;
        session.execute("rewrite([f(a, g(3x + 1)), sin(x)^2 + cos(x)^2, log(exp(x*y)), sqrt(x^2)])").map(drop)
    });
});

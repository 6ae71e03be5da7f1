//! Each line of any script has a value or an error.
#![no_main]

libfuzzer_sys::fuzz_target!(|script: &str| {
    let mut session = cas::Session::new();
    for statement in script.lines() {
        cas_fuzz::bounded(|| {
            session.execute(statement).map(|value| _ = value.map(|value| value.to_string()))
        });
    }
});

//! The scripts in `examples/` run without an error or a hint, and print what is known to be right.

use cas::Session;

/// What the script's `print` statements show.
fn printed(script: &str) -> Vec<String> {
    let (mut session, mut lines) = (Session::new(), Vec::new());
    for statement in script.lines() {
        let reply = session.respond(statement);
        assert!(reply.value.is_ok() && reply.hints.is_empty(), "{statement}: {reply:?}");
        lines.extend(reply.value.unwrap().and_then(|value| value.as_text().map(str::to_owned)));
    }
    lines
}

macro_rules! scripts {
    ($($name:ident => $first_line:literal;)+) => {$(
        #[test]
        fn $name() {
            assert_eq!(printed(include_str!(concat!("../../examples/", stringify!($name), ".cas")))[0], $first_line);
        }
    )+};
}

scripts! {
    double_pendulum => "angular accelerations: [-g/l, 0]";
    cantilever => "tip: L**4*q/(8*E*I), or 5.95 mm";
    kalman_jacobian => "Matrix([[3/5, 4/5, 0, 0], [-4/25, 3/25, 0, 0], [16/125, -12/125, 3/5, 4/5]])";
    square_well => "E = pi**2*hbar**2*n**2/(2*a**2*m); dx*dp = 0.5679 hbar";
    critical_points => "[(0, 0, 'saddle'), (1, 1, 'minimum')]";
    loan => "at 5%: 1610.46 a month; 2000 a month is 7.020%";
}

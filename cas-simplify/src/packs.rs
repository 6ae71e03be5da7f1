//! The packs of this crate. Each is compiled when it is first used.

use std::sync::LazyLock;

use cas_rules::RuleSet;

use crate::builtins::BUILTINS;

macro_rules! packs {
    ($($name:ident = $($file:literal)+;)+) => {
        $(
            pub(crate) static $name: LazyLock<RuleSet> = LazyLock::new(|| {
                RuleSet::embedded(&[$(($file, include_str!(concat!("../rules/", $file, ".rules")))),+], BUILTINS)
            });
        )+
        #[cfg(test)]
        pub(crate) static ALL: &[&LazyLock<RuleSet>] = &[$(&$name),+];
    };
}

packs! {
    POWERS = "powers";
    RADICALS = "radicals";
    RATIONALIZE = "rationalize";
    FACTOR_INSIDE = "factor_inside";
    EXPAND_LOG = "expand_log";
    SPLIT_LOG = "expand_log" "split_log" "inverse_forms";
    LOGCOMBINE = "logcombine";
    TRIGONOMETRIC = "trigonometric";
    CONTRACT_TRIG = "contract_trig";
    EXPAND_TRIG = "expand_trig";
    SINE_COSINE = "sine_cosine";
    EXPONENTIALS = "exponentials";
    FEWER_COSINES = "fewer_cosines";
    FEWER_SINES = "fewer_sines";
    INVERSE = "inverse";
    ABSOLUTE = "absolute";
    SPLIT_ABS = "split_abs";
    GAMMA = "gamma";
    TO_GAMMA = "to_gamma";
    TO_FACTORIAL = "to_factorial";
    TO_NNF = "logic" "to_nnf";
    TO_DNF = "logic" "to_dnf";
    TO_CNF = "logic" "to_cnf";
    TO_ANF = "to_anf";
}

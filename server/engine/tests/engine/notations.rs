//! What is read but cannot run is never taken for a failure.

use crate::fixture::check;

#[test]
fn a_stand_in_makes_the_verdict_unknown() {
    check(
        "x(P, P.x).  page({|html||text|}).  plain(1).",
        &[
            ("x(a, 1)", "unknown: a dict is not supported"),
            ("page(a)", "unknown: a quasi-quotation is not supported"),
            ("1r2 = 2r4", "unknown: a rational number is not supported"),
            ("term_to_atom(1, '2r2')", "unknown: a rational number is not supported"),
            ("plain(X)", "X = 1"),
        ],
    );
}

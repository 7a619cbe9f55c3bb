//! What the differential cases cannot show: safety, scope, and large terms.

use crate::fixture::{check, limits, outcome, program, show};

#[test]
fn no_route_leads_to_the_system() {
    let refused = "unknown: shell/1 is not supported";
    check(
        "",
        &[
            ("call(shell, ls)", refused),
            ("assertz((p :- shell(ls))), p", refused),
            ("format(\"~@\", [shell(ls)])", refused),
            ("term_to_atom(G, 'shell(ls)'), catch(G, _, true)", refused),
            ("phrase({shell(ls)}, _)", refused),
            ("system:shell(ls)", "unknown: system:shell/1 is not supported"),
            ("atom_concat($, cut, Name), call(Name, 0)", "unknown: '$cut'/1 is not supported"),
        ],
    );
}

#[test]
fn a_programs_definitions_never_capture_a_librarys_calls() {
    check(
        "member(_, _) :- fail. append(_, _, mine). memberchk(_, _). sort(_, mine). findall(_, _, mine).",
        &[
            ("append([[a], [b]], L)", "L = [a,b]"),
            ("subtract([a, b], [a], L)", "L = [b]"),
            ("setof(_X, (_X = b ; _X = a), L)", "L = [a,b]"),
            ("maplist(append(a), [b], L)", "L = [mine]"),
        ],
    );
}

#[test]
fn output_to_either_stream_is_captured() {
    let goal =
        "with_output_to(atom(_), (write(a), write(user_error, b))), format(user_output, \"c\", [])";
    assert_eq!(outcome(&program(""), goal, &limits()).output, "bc");
}

#[test]
fn deep_terms_overflow_nothing() {
    check(
        "deep(0, z) :- !. deep(N, s(T)) :- M is N - 1, deep(M, T).",
        &[
            (
                "deep(100000, _T), assertz(p(_T)), p(_U), _T =@= _U, format(atom(_A), \"~q\", [_T]), atom_length(_A, N)",
                "N = 300001",
            ),
            ("numlist(1, 50000, _L), sort(0, @>=, _L, [X|_])", "X = 50000"),
        ],
    );
}

#[test]
fn a_term_that_is_huge_as_a_tree_is_kept_small_or_meets_a_limit() {
    let program = program("shared(0, _) :- !. shared(N, (T, T)) :- M is N - 1, shared(M, T).");
    let mut limits = limits();
    limits.memory = 8 << 20;
    let run =
        |goal| show(&program, &outcome(&program, &format!("shared(90, _T), {goal}"), &limits));
    for goal in ["assertz(p(_T))", "nb_setval(k, _T)", "_T =@= _T"] {
        assert_eq!(run(goal), "true", "{goal}");
    }
    assert_eq!(run("format(\"~w\", [_T]), term_variables(_T, [_]), msort([_T, _T], _)"), "true");
    assert_eq!(run("tab(10 ** 12)"), "unknown: a text of over 16 MiB is not supported");
}

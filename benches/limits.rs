//! Goals that would take any amount of time or memory, under a cap on the address space.

use crate::row::{Figure, Row};
use crate::{Options, Result, process};

const CAP: u64 = 2 << 30;

const PROGRAM: &str = "\
tower(0, T, T) :- !.
tower(N, T, Out) :- M is N - 1, tower(M, s(T), Out).

doubled(0, T, T) :- !.
doubled(N, T, Out) :- M is N - 1, doubled(M, f(T, T), Out).

% Each has a way out that it never takes, or it would be proved to have no answer.
grow(N, List) :- ( N < 0 -> true ; M is N + 1, grow(M, [M|List]) ).
descend(N) :- ( N < 0 -> true ; M is N + 1, descend(M), M > 0 ).
branch(N) :- M is N + 1, ( branch(M) ; M < 0 ).
square(N) :- ( N < 0 -> true ; M is N * N, square(M) ).
lengthen(Text) :- ( Text @< a -> true ; atom_concat(Text, Text, Longer), lengthen(Longer) ).
evade :- catch(grow(0, []), _, evade).
";

const ANSWER: &str = r#""verdict":"answers""#;
const MEMORY: &str = "needs more than 512 MiB of memory";
const INTEGER: &str = "an integer of over 2097152 bits";
const TEXT: &str = "a text of over 16 MiB";

/// Each goal, and what its result must hold.
const GOALS: &[(&str, &str)] = &[
    (
        "tower(1000000, X, T), copy_term(T, U), T \\== U, T = U, assertz(p(T)), p(U), write(T)",
        ANSWER,
    ),
    ("doubled(60, X, T), write(T), copy_term(T, U), findall(T, true, [U]), T \\== U", ANSWER),
    ("doubled(60, X, T), assertz(p(T)), p(T), catch(throw(T), U, true), T =@= U", ANSWER),
    ("doubled(60, X, T), term_to_atom(T, _)", TEXT),
    ("numlist(1, 20000000, L)", ANSWER),
    ("numlist(1, 12000000, _L), msort(_L, [First|_])", ANSWER),
    ("X is 9 ** (9 ** 12)", INTEGER),
    ("square(3)", INTEGER),
    ("lengthen(a)", TEXT),
    ("grow(0, [])", MEMORY),
    ("descend(0)", MEMORY),
    ("branch(0)", MEMORY),
    ("evade", MEMORY),
    ("findall(x, repeat, _)", MEMORY),
    ("between(1, inf, N), assertz(p(N)), N < 0", MEMORY),
    ("between(1, inf, N), atom_concat(a, N, _), N < 0", MEMORY),
    ("with_output_to(string(_), (repeat, write(hello), 1 < 0))", TEXT),
];

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    let program = process::scratch("limits.pl", PROGRAM)?;
    println!("| goal | time | memory |\n|---|--:|--:|");
    let mut most = 0;
    for (goal, wanted) in GOALS {
        let run = process::tilelp_capped(&program, goal, CAP, options.clock)?;
        if !run.answer.contains(wanted) {
            return Err(format!("{goal} gives {:.300}", run.answer).into());
        }
        let (time, memory) = (Figure::Seconds(run.seconds), Figure::Bytes(run.peak_bytes));
        println!("| `{goal}` | {time} | {memory} |");
        most = most.max(run.peak_bytes);
    }
    println!();
    Ok(vec![Row {
        what: format!("most memory of {} huge or endless goals", GOALS.len()),
        ours: Figure::Bytes(most),
        peer: "the cap",
        theirs: Figure::Bytes(CAP),
        target: 1.0,
    }])
}

//! The time and memory of `tilelp check` on an input, and on one ten times as large.

use crate::process::{self, Clock, Run};
use crate::row::{Figure, Row};
use crate::samples::SHAPES;
use crate::{Options, Result};

/// Linear growth gives 10, and a little more once the caches are too small. Quadratic gives 100.
const MOST_GROWTH: f64 = 15.0;

/// What grows, its larger size, and the text of a size with how many marks it should get.
type Input = (&'static str, usize, fn(usize) -> Result<(String, usize)>);

const INPUTS: &[Input] = &[
    ("clauses", 100_000, |size| Ok((SHAPES[0].1(size).text, 0))),
    ("clauses of one predicate", 200_000, |size| Ok((SHAPES[1].1(size).text, 0))),
    ("goals", 10_000, |size| {
        Ok((each(size, |it| format!("p{it}(a).\n?- p{it}(X).\n%@ X = a.\n")) + "?- p0(b).\n", 1))
    }),
    ("files", 490, |size| {
        for file in 0..size {
            let facts = each(100, |it| format!("own({it}).\n"));
            let text = format!(":- module(m{file}, [p{file}/1]).\np{file}(X) :- own(X).\n{facts}");
            process::scratch(&format!("m{file}.pl"), &text)?;
        }
        Ok((each(size, |it| format!(":- use_module(m{it}).\n")) + "?- p0(none).\n", 1))
    }),
    ("elements of a list", 500_000, |size| {
        let elements = each(size, |it| format!("{it},\n"));
        Ok((format!("list([{elements}end]).\n?- list(_L), length(_L, N).\n%@ N = 0.\n"), 1))
    }),
    ("goals of a body", 50_000, |size| {
        let goals = each(size, |it| format!("    next(N{it}, N{}),\n", it + 1));
        let rules = format!("next(M, N) :- N is M + 1.\np(N0, N{size}) :-\n{goals}    true.\n");
        Ok((rules + "?- p(0, N).\n%@ N = 0.\n", 1))
    }),
    ("clauses on a line", 100_000, |size| {
        Ok((each(size, |it| format!("p({it}, '😀'). ")) + "?- p(none, _).\n", 1))
    }),
    ("syntax errors", 50_000, |size| Ok((each(size, |it| format!("p{it}(a b).\n")), size))),
];

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

pub(crate) fn measure(options: &Options) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for input @ &(name, size, _) in INPUTS {
        let (small, large) =
            (check(input, size / 10, options.clock)?, check(input, size, options.clock)?);
        let what = format!("checking {size} {name}");
        let row = |ours, theirs| Row {
            what: what.clone(),
            ours,
            peer: "a tenth as many",
            theirs,
            target: MOST_GROWTH,
        };
        rows.push(row(Figure::Seconds(large.seconds), Figure::Seconds(small.seconds)));
        rows.push(row(Figure::Bytes(large.peak_bytes), Figure::Bytes(small.peak_bytes)));
    }
    Ok(rows)
}

fn check(&(name, _, make): &Input, size: usize, clock: Clock) -> Result<Run> {
    let (text, marks) = make(size)?;
    let run = process::tilelp_check(&process::scratch("growth.pl", &text)?, clock)?;
    match run.answer.matches("\"severity\"").count() {
        found if found == marks => Ok(Run { answer: String::new(), ..run }),
        found => Err(format!("{size} {name} get {found} marks, not {marks}").into()),
    }
}

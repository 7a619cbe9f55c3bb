//! Calling a closure on the elements of lists, and lambdas.

use super::{Builtin, library};

pub(super) const APPLY: &[Builtin] = &[
    library("maplist", 2, "A goal holds for each element of a list.").calling(&[(0, 1)]),
    library("maplist", 3, "A goal holds for the elements of two lists, in step.")
        .calling(&[(0, 2)]),
    library("maplist", 4, "A goal holds for the elements of three lists, in step.")
        .calling(&[(0, 3)]),
    library("maplist", 5, "A goal holds for the elements of four lists, in step.")
        .calling(&[(0, 4)]),
    library("foldl", 4, "Folds a list from the left.").calling(&[(0, 3)]),
    library("foldl", 5, "Folds two lists from the left, in step.").calling(&[(0, 4)]),
    library("foldl", 6, "Folds three lists from the left, in step.").calling(&[(0, 5)]),
    library("foldl", 7, "Folds four lists from the left, in step.").calling(&[(0, 6)]),
    library("scanl", 4, "Each value of a fold from the left.").calling(&[(0, 3)]),
    library("scanl", 5, "Each value of a fold of two lists.").calling(&[(0, 4)]),
    library("include", 3, "The elements for which a goal holds.").calling(&[(0, 1)]),
    library("exclude", 3, "The elements for which a goal fails.").calling(&[(0, 1)]),
    library("partition", 4, "The elements for which a goal holds, and the others.")
        .calling(&[(0, 1)]),
    library("partition", 5, "The elements that a goal calls <, = and >.").calling(&[(0, 2)]),
    library("convlist", 3, "Maps a list, and drops the elements for which the goal fails.")
        .calling(&[(0, 2)]),
    lambda(2),
    lambda(3),
    lambda(4),
    lambda(5),
    lambda(6),
    lambda(7),
    lambda(8),
];

const fn lambda(arity: usize) -> Builtin {
    library(
        ">>",
        arity,
        "Calls a copy of Parameters>>Goal; in Free/Parameters>>Goal, Free is shared.",
    )
}

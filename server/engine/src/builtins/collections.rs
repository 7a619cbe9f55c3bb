//! Pairs, ordered sets and association lists.

use super::{Builtin, library};

pub(super) const PAIRS: &[Builtin] = &[
    library("pairs_keys_values", 3, "A list of Key-Value pairs, its keys and its values.")
        .logical(),
    library("pairs_keys", 2, "The keys of a list of pairs.").logical(),
    library("pairs_values", 2, "The values of a list of pairs.").logical(),
    library("transpose_pairs", 2, "Swaps each key with its value, and sorts by the new keys."),
    library("group_pairs_by_key", 2, "Gathers the values of neighbouring pairs with one key."),
    library("map_list_to_pairs", 3, "Pairs each element with the key that a goal gives it.")
        .calling(&[(0, 2)]),
];

pub(super) const ORDSETS: &[Builtin] = &[
    library("list_to_ord_set", 2, "A list as an ordered set."),
    library("is_ordset", 1, "It is a list in strictly rising order."),
    library("ord_empty", 1, "The empty set."),
    library("ord_memberchk", 2, "A term is in an ordered set."),
    library("ord_add_element", 3, "An ordered set with one more element."),
    library("ord_del_element", 3, "An ordered set without an element."),
    library("ord_selectchk", 3, "An ordered set has an element, and this is the rest."),
    library("ord_union", 2, "The union of a list of ordered sets."),
    library("ord_union", 3, "The union of two ordered sets."),
    library("ord_union", 4, "The union of two ordered sets, and what the second adds."),
    library("ord_intersection", 2, "The intersection of a list of ordered sets."),
    library("ord_intersection", 3, "The intersection of two ordered sets."),
    library("ord_intersect", 2, "Two ordered sets share an element."),
    library("ord_disjoint", 2, "Two ordered sets share no element."),
    library("ord_subtract", 3, "The elements of an ordered set that are not in another."),
    library("ord_symdiff", 3, "The elements that are in just one of two ordered sets."),
    library("ord_subset", 2, "Each element of an ordered set is in another."),
    library("ord_seteq", 2, "Two ordered sets are the same."),
];

pub(super) const ASSOC: &[Builtin] = &[
    library("empty_assoc", 1, "The association list without keys."),
    library("get_assoc", 3, "The value of a key."),
    library("get_assoc", 5, "The value of a key, and the association list with a new one."),
    library("put_assoc", 4, "An association list in which a key has a new value."),
    library("del_assoc", 4, "The value of a key, and the association list without it."),
    library("del_min_assoc", 4, "The least key, its value, and the association list without it."),
    library(
        "del_max_assoc",
        4,
        "The greatest key, its value, and the association list without it.",
    ),
    library("list_to_assoc", 2, "The association list of some pairs with different keys."),
    library("ord_list_to_assoc", 2, "Like list_to_assoc/2, for pairs in the order of their keys."),
    library("assoc_to_list", 2, "The Key-Value pairs, in the order of the keys."),
    library("assoc_to_keys", 2, "The keys, in order."),
    library("assoc_to_values", 2, "The values, in the order of their keys."),
    library("gen_assoc", 3, "Each key, in order, with its value."),
    library("min_assoc", 3, "The least key and its value."),
    library("max_assoc", 3, "The greatest key and its value."),
    library("map_assoc", 2, "A goal holds for each value.").calling(&[(0, 1)]),
    library("map_assoc", 3, "Maps each value.").calling(&[(0, 2)]),
];

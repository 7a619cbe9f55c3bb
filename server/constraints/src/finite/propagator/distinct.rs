//! No two variables are equal.
//! Régin, "A filtering algorithm for constraints of difference in CSPs".

use rustc_hash::{FxHashMap, FxHashSet};

use super::Outcome;
use crate::finite::store::Store;
use crate::finite::{Domain, Halt, Int, Variable};

/// The largest graph of variables and values that is worth matching in one step.
const MOST_EDGES: usize = 1 << 18;
/// More values than these are removed at once, since each removal may copy a domain.
const FEW_VALUES: usize = 16;

pub(super) fn reject_repeats(scope: &[Variable]) -> Result<(), Halt> {
    let mut seen = FxHashSet::default();
    if scope.iter().all(|it| seen.insert(it)) { Ok(()) } else { Err(Halt::Inconsistent) }
}

/// Takes the value of each fixed variable from the others.
pub(super) fn by_values(
    store: &mut Store,
    scope: &[Variable],
    order: &mut [u32],
    done: &mut usize,
) -> Result<Outcome, Halt> {
    loop {
        let first = *done;
        for next in first..order.len() {
            if store.value(scope[order[next] as usize]).is_some() {
                order.swap(*done, next);
                *done += 1;
            }
        }
        if *done == first {
            return Ok(Outcome::entailed_if(order.len() - *done <= 1));
        }
        let (fixed, open) = order[first..].split_at(*done - first);
        let mut values: Vec<_> =
            fixed.iter().map(|&it| store.min(scope[it as usize]).clone()).collect();
        values.sort_unstable();
        if values.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Halt::Inconsistent);
        }
        store.work += (1 + open.len()) * values.len();
        if values.len() > FEW_VALUES {
            let ends = values.iter().map(Int::previous).chain([Int::Sup]);
            let others = [Int::Inf].into_iter().chain(values.iter().map(Int::next)).zip(ends);
            let others = Domain::union(others).ok_or(Halt::Inconsistent)?;
            open.iter().try_for_each(|&it| store.intersect(scope[it as usize], &others))?;
            continue;
        }
        for value in &values {
            open.iter().try_for_each(|&it| store.remove(scope[it as usize], value))?;
        }
    }
}

/// Removes each value that is in no matching of all the variables.
pub(super) fn by_matching(
    store: &mut Store,
    scope: &[Variable],
    order: &mut [u32],
    done: &mut usize,
) -> Result<Outcome, Halt> {
    if let Outcome::Entailed = by_values(store, scope, order, done)? {
        return Ok(Outcome::Entailed);
    }
    // A variable with a value for each of them can always be matched last.
    let open = order[*done..].iter().map(|&it| scope[it as usize]);
    let count = Int::from(open.len());
    let (tight, loose): (Vec<_>, Vec<_>) = open.partition(|&it| store.domain(it).size() < count);
    let edges = tight.iter().fold(Int::ZERO, |sum, &it| &sum + &store.domain(it).size());
    if tight.is_empty() || edges > MOST_EDGES.into() {
        return Ok(Outcome::Waiting);
    }
    let mut graph = Graph::new(store, &tight);
    graph.match_all(&mut store.work)?;
    let groups = graph.hall_sets();
    for (index, &variable) in tight.iter().enumerate() {
        for &value in graph.values_of(index) {
            if graph.owners[value]
                .is_some_and(|it| groups[it].is_some() && groups[it] != groups[index])
            {
                store.remove(variable, &graph.values[value])?;
            }
        }
    }
    for (value, owner) in graph.values.iter().zip(&graph.owners) {
        if owner.is_some_and(|it| groups[it].is_some()) {
            store.work += loose.len();
            loose.iter().try_for_each(|&it| store.remove(it, value))?;
        }
    }
    by_values(store, scope, order, done)
}

/// Variables and their values, both by index, and a matching between them.
struct Graph {
    values: Vec<Int>,
    edges: Vec<usize>,
    /// Where each variable's edges start, and where the last one's end.
    starts: Vec<usize>,
    /// The variable that each value is matched with.
    owners: Vec<Option<usize>>,
}

impl Graph {
    fn new(store: &Store, variables: &[Variable]) -> Self {
        let (mut values, mut edges, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        let mut indices = FxHashMap::default();
        for &variable in variables {
            edges.extend(store.domain(variable).values().map(|value| {
                *indices.entry(value).or_insert_with_key(|value| {
                    values.push(value.clone());
                    values.len() - 1
                })
            }));
            starts.push(edges.len());
        }
        Self { owners: vec![None; values.len()], values, edges, starts }
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn values_of(&self, variable: usize) -> &[usize] {
        &self.edges[self.starts[variable]..self.starts[variable + 1]]
    }

    /// Matches each variable in turn, along a shortest augmenting path.
    fn match_all(&mut self, work: &mut usize) -> Result<(), Halt> {
        let mut matched = vec![None; self.len()];
        // For each value: the search that last reached it, and from which variable.
        let mut reached = vec![(usize::MAX, 0); self.values.len()];
        let mut queue = Vec::new();
        *work += 2 * self.edges.len();
        for start in 0..self.len() {
            queue.clear();
            queue.push(start);
            let mut head = 0;
            let mut free = 'search: loop {
                let &variable = queue.get(head).ok_or(Halt::Inconsistent)?;
                head += 1;
                *work += self.values_of(variable).len() / 4;
                for &value in self.values_of(variable) {
                    if reached[value].0 != start {
                        reached[value] = (start, variable);
                        match self.owners[value] {
                            Some(owner) => queue.push(owner),
                            None => break 'search Some(value),
                        }
                    }
                }
            };
            while let Some(value) = free {
                let variable = reached[value].1;
                self.owners[value] = Some(variable);
                free = matched[variable].replace(value);
            }
        }
        Ok(())
    }

    /// For each variable that cannot reach a free value by taking others' values, a name for the
    /// variables that can trade with it: its strongly connected component, by Tarjan's method.
    fn hall_sets(&self) -> Vec<Option<usize>> {
        const UNSEEN: usize = 0;
        const CLOSED: usize = usize::MAX;
        let mut groups = vec![None; self.len()];
        let (mut low, mut escapes) = (vec![UNSEEN; self.len()], vec![false; self.len()]);
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in 0..self.len() {
            if low[root] == UNSEEN {
                open.push(root);
                low[root] = open.len();
                path.push((root, open.len(), 0));
            }
            while let Some(&mut (variable, height, ref mut edge)) = path.last_mut() {
                match self.values_of(variable).get(*edge).map(|&value| self.owners[value]) {
                    Some(Some(next)) if low[next] == UNSEEN => {
                        open.push(next);
                        low[next] = open.len();
                        path.push((next, open.len(), 0));
                    }
                    Some(owner) => {
                        *edge += 1;
                        escapes[variable] |= owner.is_none_or(|it| escapes[it]);
                        low[variable] = low[variable].min(owner.map_or(CLOSED, |it| low[it]));
                    }
                    None => {
                        path.pop();
                        if low[variable] == height {
                            for member in open.drain(height - 1..) {
                                (low[member], escapes[member]) = (CLOSED, escapes[variable]);
                                groups[member] = (!escapes[variable]).then_some(variable);
                            }
                        }
                    }
                }
            }
        }
        groups
    }
}

//! The finite-domain solver, against brute force.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tilelp_constraints::finite::{
    Connective, Constraint, Domain, Function, Global, Halt, Int, Node, Relation, Solver, Variable,
};
use tilelp_constraints::{Budget, ConstraintSystem, Rejection, Truth};

const VARIABLES: usize = 4;

type Point = [i64; VARIABLES];

fn plenty() -> Budget {
    Budget::new(10_000_000)
}

fn variables() -> [Variable; VARIABLES] {
    std::array::from_fn(Variable::from_index)
}

fn small(value: &Int) -> i64 {
    let Int::Small(value) = value else { panic!("{value:?} is not small") };
    *value
}

fn domain_of(values: &BTreeSet<i64>) -> Domain {
    Domain::union(values.iter().map(|&it| (Int::Small(it), Int::Small(it)))).unwrap()
}

fn apply(function: Function, x: i128, y: i128) -> Option<i128> {
    let floor = || x.checked_div(y).map(|it| it - i128::from(x % y != 0 && (x < 0) != (y < 0)));
    let shift = |by: i128| if by < 0 { x >> -by } else { x << by };
    match function {
        Function::Multiply => Some(x * y),
        Function::Quotient => x.checked_div(y),
        Function::Div => floor(),
        Function::Mod => floor().map(|it| x - it * y),
        Function::Rem => x.checked_rem(y),
        Function::Power => (y >= 0 || x.abs() == 1).then(|| x.pow(y.unsigned_abs() as u32)),
        Function::Min => Some(x.min(y)),
        Function::Max => Some(x.max(y)),
        Function::Abs => Some(x.abs()),
        Function::BitAnd => Some(x & y),
        Function::BitOr => Some(x | y),
        Function::BitXor => Some(x ^ y),
        Function::ShiftLeft => Some(shift(y)),
        Function::ShiftRight => Some(shift(-y)),
        Function::Msb => x.checked_ilog2().map(Into::into),
        Function::Lsb => (x > 0).then(|| x.trailing_zeros().into()),
        Function::Popcount => Some(x.abs().count_ones().into()),
    }
}

fn formula_holds(nodes: &[Node], point: &Point) -> bool {
    let mut stack: Vec<Option<i128>> = Vec::new();
    for node in nodes {
        let operands = stack.split_off(stack.len() - node.arity());
        let operands: Option<Vec<_>> = operands.into_iter().collect();
        let value = match (node, operands.as_deref()) {
            (Node::Integer(value), _) => Some(small(value).into()),
            (Node::Variable(variable), _) => Some(point[variable.index()].into()),
            (Node::Compare(relation), Some([x, y])) => Some(relation.holds(x.cmp(y)).into()),
            (Node::Compare(_), _) => Some(0),
            (_, None) => None,
            (Node::Add, Some([x, y])) => Some(x + y),
            (Node::Subtract, Some([x, y])) => Some(x - y),
            (Node::Negate, Some([x])) => Some(-x),
            (Node::Apply(function), Some(all)) => apply(*function, all[0], all[all.len() - 1]),
            (Node::In(domain), Some(&[x])) => Some(
                domain
                    .intervals()
                    .any(|it| (small(&it.0)..=small(&it.1)).contains(&(x as i64)))
                    .into(),
            ),
            (Node::Not, Some([x @ (0 | 1)])) => Some(1 - x),
            (Node::Connect(connective), Some([x @ (0 | 1), y @ (0 | 1)])) => {
                Some(match connective {
                    Connective::And => x & y,
                    Connective::Or => x | y,
                    Connective::Xor => x ^ y,
                    Connective::Implies => (x <= y).into(),
                    Connective::ImpliedBy => (x >= y).into(),
                    Connective::Equivalent => (x == y).into(),
                })
            }
            _ => return false,
        };
        stack.push(value);
    }
    stack == [Some(1)]
}

fn global_holds(global: &Global, values: &[i64]) -> bool {
    let count = values.len();
    let pairs = || (0..count).flat_map(|i| (0..i).map(move |j| (i, j)));
    let nth = |list: &[i64], place: i64| list.get(usize::try_from(place - 1).ok()?).copied();
    match global {
        Global::AllDifferent | Global::AllDistinct => pairs().all(|(i, j)| values[i] != values[j]),
        Global::Element => nth(&values[2..], values[0]) == Some(values[1]),
        Global::Table(rows) => {
            rows.iter().any(|row| row.iter().map(small).eq(values.iter().copied()))
        }
        Global::Cardinality(keys) => {
            let (counts, values) = values.split_at(keys.len());
            let uses =
                keys.iter().map(|key| values.iter().filter(|&&it| it == small(key)).count() as i64);
            uses.eq(counts.iter().copied()) && counts.iter().sum::<i64>() == values.len() as i64
        }
        Global::Lexicographic => values[..count / 2] <= values[count / 2..],
        Global::Circuit => {
            let tour = std::iter::successors(nth(values, 1), |&it| nth(values, it)).take(count);
            let tour: Vec<_> = tour.collect();
            tour.iter().position(|&it| it == 1) == Some(count - 1)
        }
        Global::Serialized(durations) => {
            let precedes = |i: usize, j: usize| values[i] + small(&durations[i]) <= values[j];
            pairs().all(|(i, j)| precedes(i, j) || precedes(j, i))
        }
        Global::Order => values[0] == (values[1] - values[2]).signum(),
        Global::Cumulative(_) => unreachable!("it has a test of its own"),
    }
}

fn holds(constraint: &Constraint, point: &Point) -> bool {
    match constraint {
        Constraint::Formula(nodes) => formula_holds(nodes, point),
        Constraint::Global(global, scope) => {
            global_holds(global, &scope.iter().map(|it| point[it.index()]).collect::<Vec<_>>())
        }
    }
}

fn product(domains: &[BTreeSet<i64>]) -> Vec<Vec<i64>> {
    domains.iter().fold(vec![vec![]], |points, domain| {
        points
            .iter()
            .flat_map(|point| domain.iter().map(move |&it| [point, &[it][..]].concat()))
            .collect()
    })
}

fn brute_force(domains: &[BTreeSet<i64>], constraints: &[Constraint]) -> Vec<Vec<i64>> {
    let mut points = product(domains);
    points.retain(|point| constraints.iter().all(|it| holds(it, &point[..].try_into().unwrap())));
    points
}

/// Every solution, in order, by propagation and labelling.
fn label(solver: &mut Solver, variables: &[Variable]) -> Vec<Vec<i64>> {
    let Some(&open) = variables.iter().find(|&&it| solver.domain(it).value().is_none()) else {
        return vec![variables.iter().map(|&it| small(solver.domain(it).min())).collect()];
    };
    let (mark, value) = (solver.mark(), solver.domain(open).min().clone());
    let mut solutions = Vec::new();
    for relation in [Relation::Equal, Relation::Unequal] {
        match solver.restrict(open, relation, &value).and_then(|()| solver.propagate(&mut plenty()))
        {
            Ok(()) => solutions.extend(label(solver, variables)),
            Err(halt) => assert_eq!(halt, Halt::Inconsistent),
        }
        solver.undo(mark);
    }
    solutions
}

/// A solver that has been told the constraints, unless they clash. Told late, the domains leave the
/// propagators to meet infinite bounds.
fn told(domains: &[BTreeSet<i64>], constraints: &[Constraint], late: bool) -> Option<Solver> {
    let mut solver = Solver::default();
    let memberships: Vec<_> = domains
        .iter()
        .map(|it| vec![Node::Variable(solver.variable(Domain::ALL)), Node::In(domain_of(it))])
        .map(Constraint::Formula)
        .collect();
    let order = if late { [constraints, &memberships] } else { [&memberships, constraints] };
    for constraint in order.into_iter().flatten() {
        match solver.tell(constraint, &mut plenty()) {
            Err(Rejection::Inconsistent) => return None,
            result => result.unwrap(),
        }
    }
    Some(solver)
}

fn values() -> impl Strategy<Value = BTreeSet<i64>> {
    prop_oneof![
        3 => proptest::collection::btree_set(-4_i64..6, 1..8),
        2 => (-4_i64..2, 1_i64..6).prop_map(|(low, high)| (low..=high).collect()),
    ]
}

fn variable() -> impl Strategy<Value = Variable> {
    (0..VARIABLES).prop_map(Variable::from_index)
}

fn leaf() -> impl Strategy<Value = Vec<Node>> {
    prop_oneof![3 => variable().prop_map(Node::Variable), 1 => (-4_i64..7).prop_map(|it| Node::Integer(it.into()))]
        .prop_map(|it| vec![it])
}

fn joined((left, right, node): (Vec<Node>, Vec<Node>, Node)) -> Vec<Node> {
    [left, if node.arity() == 2 { right } else { Vec::new() }, vec![node]].concat()
}

fn expression() -> impl Strategy<Value = Vec<Node>> {
    use Function::*;
    let steep = select(&[Power, Power, ShiftLeft, ShiftRight][..]).prop_map(Node::Apply);
    let base = prop_oneof![6 => leaf(), 1 => (leaf(), leaf(), steep).prop_map(joined)];
    base.prop_recursive(2, 4, 2, |inner| {
        let node = prop_oneof![
            4 => select(vec![Node::Add, Node::Add, Node::Subtract, Node::Negate, Node::Apply(Multiply)]),
            4 => select(&[Multiply, Quotient, Div, Mod, Rem, Min, Max, Abs][..]).prop_map(Node::Apply),
            1 => select(&[BitAnd, BitOr, BitXor, Msb, Lsb, Popcount][..]).prop_map(Node::Apply),
        ];
        (inner.clone(), inner, node).prop_map(joined)
    })
}

fn formula() -> impl Strategy<Value = Vec<Node>> {
    use {Connective::*, Relation::*};
    let relation = select(&[Equal, Equal, Unequal, Less, AtMost, Greater, AtLeast][..]);
    let atom = prop_oneof![
        10 => (expression(), expression(), relation.prop_map(Node::Compare)).prop_map(joined),
        1 => (variable(), values()).prop_map(|(it, values)| vec![Node::Variable(it), Node::In(domain_of(&values))]),
        1 => variable().prop_map(|it| vec![Node::Variable(it)]),
    ]
    .boxed();
    let compound = atom.clone().prop_recursive(2, 4, 2, |inner| {
        let connective = select(&[And, Or, Xor, Implies, ImpliedBy, Equivalent][..]);
        let node = prop_oneof![1 => Just(Node::Not), 5 => connective.prop_map(Node::Connect)];
        (inner.clone(), inner, node).prop_map(joined)
    });
    prop_oneof![atom, compound]
}

fn global() -> impl Strategy<Value = Constraint> {
    let ints = |range: std::ops::Range<i64>, count| vec(range.prop_map(Int::Small), count);
    let scope = |count| {
        let apart = Just(variables().to_vec()).prop_shuffle();
        prop_oneof![
            3 => apart.prop_map(move |it| it.into_iter().cycle().take(count).collect()),
            1 => vec(variable(), count),
        ]
    };
    prop_oneof![
        (
            select(vec![Global::AllDifferent, Global::AllDistinct, Global::Circuit]),
            (1_usize..5).prop_flat_map(scope)
        ),
        (select(vec![Global::Element, Global::Lexicographic]), scope(4)),
        (Just(Global::Order), scope(3)),
        (vec(ints(-1..4, 3), 0..20).prop_map(|it| Global::Table(it.into())), scope(3)),
        (
            Just(Global::Cardinality([Int::ZERO, Int::ONE].into())),
            (3_usize..6).prop_flat_map(scope)
        ),
        (ints(0..4, 3).prop_map(|it| Global::Serialized(it.into())), scope(3)),
    ]
    .prop_map(|(global, scope)| Constraint::Global(global, scope))
}

fn constraint() -> impl Strategy<Value = Constraint> {
    prop_oneof![3 => formula().prop_map(Constraint::Formula), 1 => global()]
}

fn config() -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(1500, |it| it.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn solutions_are_those_of_brute_force(
        domains in vec(values(), VARIABLES), constraints in vec(constraint(), 1..4), late: bool,
    ) {
        let expected = brute_force(&domains, &constraints);
        let mut solver = told(&domains, &constraints, late);
        let consistent = solver.as_mut().map_or(Truth::No, |it| it.is_consistent(&mut plenty()));
        prop_assert_eq!(consistent, Truth::from(!expected.is_empty()));
        prop_assert_eq!(solver.map(|mut it| label(&mut it, &variables())).unwrap_or_default(), expected);
    }

    #[test]
    fn entailment_is_that_of_brute_force(
        domains in vec(values(), VARIABLES), constraints in vec(constraint(), 1..3), asked in constraint(),
    ) {
        let solutions = brute_force(&domains, &constraints);
        if !solutions.is_empty() {
            let mut solver = told(&domains, &constraints, false).unwrap();
            let expected = solutions.iter().all(|it| holds(&asked, &it[..].try_into().unwrap()));
            prop_assert_eq!(solver.entails(&asked, &mut plenty()), Truth::from(expected));
            prop_assert_eq!(solver.entails(&constraints[0], &mut plenty()), Truth::Yes);
            prop_assert_eq!(label(&mut solver, &variables()), solutions);
        }
    }

    #[test]
    fn the_residue_has_the_solutions_of_the_store(
        domains in vec(values(), VARIABLES), constraints in vec(constraint(), 1..3),
    ) {
        if let Some(mut solver) = told(&domains, &constraints, false) {
            let mut copy = Solver::default();
            for index in 0..solver.variable(Domain::ALL).index() {
                let value = solver.domain(Variable::from_index(index)).value();
                copy.variable(value.cloned().map_or(Domain::ALL, Domain::single));
            }
            let is_told = solver.residue(&variables()).iter().all(|it| copy.tell(it, &mut plenty()).is_ok());
            let found = if is_told { label(&mut copy, &variables().map(|it| solver.representative(it))) } else { vec![] };
            prop_assert_eq!(found, brute_force(&domains, &constraints));
        }
    }

    #[test]
    fn matching_leaves_just_the_values_of_solutions(
        domains in vec(proptest::collection::btree_set(0_i64..7, 1..5), 2..7),
    ) {
        let scope: Vec<_> = (0..domains.len()).map(Variable::from_index).collect();
        let mut solutions = product(&domains);
        solutions.retain(|it| global_holds(&Global::AllDistinct, it));
        let solver = told(&domains, &[Constraint::Global(Global::AllDistinct, scope.clone())], false);
        prop_assert_eq!(solver.is_some(), !solutions.is_empty());
        for (solver, variable) in solver.iter().flat_map(|solver| scope.iter().map(move |it| (solver, it))) {
            let used = domain_of(&solutions.iter().map(|it| it[variable.index()]).collect());
            prop_assert!(solver.domain(*variable).intervals().eq(used.intervals()));
        }
    }

    #[test]
    fn a_cumulative_schedule_never_passes_its_limit(
        tasks in vec((1_i64..4, 0_i64..4, 0_i64..5), 1..5), limit in 1_i64..5,
    ) {
        let mut solver = Solver::default();
        let (mut scope, mut starts) = (Vec::new(), Vec::new());
        for &(duration, uses, latest) in &tasks {
            let ranges = [(0, latest), (duration, duration), (0, 9), (uses, uses)];
            let task = ranges.map(|it| solver.variable(Domain::range(it.0.into(), it.1.into()).unwrap()));
            let [start, duration, end, _] = task.map(Node::Variable);
            let nodes = vec![start, duration, Node::Add, end, Node::Compare(Relation::Equal)];
            solver.tell(&Constraint::Formula(nodes), &mut plenty()).unwrap();
            starts.push(task[0]);
            scope.extend(task);
        }
        let is_told = solver.tell(&Constraint::Global(Global::Cumulative(limit.into()), scope), &mut plenty()).is_ok();
        let mut expected = product(&tasks.iter().map(|it| (0..=it.2).collect()).collect::<Vec<_>>());
        expected.retain(|starts| (0..9).all(|time| {
            let running = tasks.iter().zip(starts).filter(|&(task, &start)| (start..start + task.0).contains(&time));
            running.map(|it| it.0.1).sum::<i64>() <= limit
        }));
        prop_assert_eq!(if is_told { label(&mut solver, &starts) } else { vec![] }, expected);
    }

    #[test]
    fn a_domain_of_any_width_and_place_is_a_set(
        offset in select(&[0, -70, i64::MAX - 100, i64::MIN + 20][..]),
        width in 1_i64..140,
        steps in vec((select(&[Relation::Unequal, Relation::Unequal, Relation::Unequal, Relation::Less, Relation::AtLeast][..]), -2_i64..140), 0..40),
    ) {
        let at = |it: i64| &Int::Small(offset) + &Int::Small(it - 30);
        let mut solver = Solver::default();
        let variable = solver.variable(Domain::range(at(0), at(width)).unwrap());
        let mut set: BTreeSet<_> = (0..=width).collect();
        for (relation, value) in steps {
            let kept: BTreeSet<_> = set.iter().copied().filter(|it| relation.holds(it.cmp(&value))).collect();
            prop_assert_eq!(solver.restrict(variable, relation, &at(value)).is_ok(), !kept.is_empty());
            set = if kept.is_empty() { set } else { kept };
            let domain = solver.domain(variable);
            prop_assert_eq!(domain.size(), set.len().into());
            prop_assert!((-2..142).all(|it| domain.contains(&at(it)) == set.contains(&it)));
        }
    }
}

fn compare(left: Variable, relation: Relation, right: Variable) -> Constraint {
    Constraint::Formula(vec![Node::Variable(left), Node::Variable(right), Node::Compare(relation)])
}

#[test]
fn order_is_transitive_on_infinite_domains() {
    let mut solver = Solver::default();
    let [x, y, z] = [(); 3].map(|()| solver.variable(Domain::ALL));
    solver.tell(&compare(x, Relation::Less, y), &mut plenty()).unwrap();
    solver.tell(&compare(y, Relation::AtMost, z), &mut plenty()).unwrap();
    assert_eq!(solver.is_consistent(&mut plenty()), Truth::Yes);
    assert_eq!(solver.entails(&compare(x, Relation::Less, z), &mut plenty()), Truth::Yes);
    assert_eq!(solver.entails(&compare(x, Relation::Unequal, z), &mut plenty()), Truth::Yes);
    assert_eq!(solver.entails(&compare(y, Relation::Less, z), &mut plenty()), Truth::No);
    solver.tell(&compare(z, Relation::Less, x), &mut plenty()).unwrap();
    assert_eq!(solver.is_consistent(&mut plenty()), Truth::No);
}

#[test]
fn an_irrational_root_is_not_settled() {
    let mut solver = Solver::default();
    let positive = Domain::range(Int::ONE, Int::Sup).unwrap();
    let [x, y] = [(); 2].map(|()| Node::Variable(solver.variable(positive.clone())));
    let times = || Node::Apply(Function::Multiply);
    let two = Node::Integer(Int::Small(2));
    let nodes = vec![
        x.clone(),
        x,
        times(),
        two,
        y.clone(),
        y,
        times(),
        times(),
        Node::Compare(Relation::Equal),
    ];
    solver.tell(&Constraint::Formula(nodes), &mut plenty()).unwrap();
    assert_eq!(solver.is_consistent(&mut Budget::new(100_000)), Truth::Unsettled);
}

#[test]
fn propagation_that_creeps_obeys_the_budget_in_constant_memory() {
    let mut solver = Solver::default();
    let huge = Domain::range(Int::ZERO, Int::Small(1 << 60)).unwrap();
    let [x, y] = [(); 2].map(|()| solver.variable(huge.clone()));
    solver.tell(&compare(x, Relation::Greater, y), &mut plenty()).unwrap();
    let mark = solver.mark();
    let result = solver.tell(&compare(y, Relation::Greater, x), &mut Budget::new(1000));
    assert_eq!(result, Err(Rejection::Exhausted));
    let (bytes, reached) = (solver.bytes(), solver.domain(x).min().clone());
    assert_eq!(solver.propagate(&mut Budget::new(100_000)), Err(Halt::Exhausted));
    assert!(*solver.domain(x).min() > reached);
    assert_eq!(solver.bytes(), bytes);
    solver.undo(mark);
    assert_eq!(*solver.domain(x).min(), Int::ONE);
}

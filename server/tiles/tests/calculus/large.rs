//! Large inputs give shallow arrows of about their own size, or a refusal.

use tilelp_tiles::{Arrow, Error, Form, MAX_DEPTH, NodeId, Symbol, Tuple, TupleBuilder};

use crate::text::conjunction;

fn depth(arrow: &Arrow) -> usize {
    match arrow.form() {
        Form::Sequence(parts) | Form::Parallel(parts) => 1 + parts.iter().map(depth).max().unwrap(),
        _ => 0,
    }
}

#[track_caller]
fn check(tuple: &Tuple, most_parts: usize) {
    let arrow = tuple.arrow().unwrap();
    assert!(arrow.size() <= most_parts, "{} parts", arrow.size());
    // JSON readers stop at 128 levels, and each level of an arrow takes two.
    assert!(depth(&arrow) < 60, "{} deep", depth(&arrow));
    assert!(arrow.to_string().len() <= 12 * most_parts);
    assert!(arrow.tuple() == *tuple);
}

fn list(
    variables: usize,
    length: usize,
    element: impl Fn(&mut TupleBuilder, usize) -> NodeId,
) -> Tuple {
    let mut builder = TupleBuilder::new(variables);
    let cons = Symbol::function("[|]", 2);
    let nil = builder.apply(Symbol::function("[]", 0), &[]).unwrap();
    let list = (0..length).rfold(nil, |tail, index| {
        let head = element(&mut builder, index);
        builder.apply(cons.clone(), &[head, tail]).unwrap()
    });
    builder.tuple(&[list]).unwrap()
}

#[test]
fn a_list_of_20_000_constants() {
    let number = |builder: &mut TupleBuilder, n: usize| {
        builder.apply(Symbol::function(n.to_string(), 0), &[]).unwrap()
    };
    let list = list(0, 20_000, number);
    check(&list, 100_000);
    assert!(list.pullback(&list).is_ok());
}

#[test]
fn a_list_of_20_000_variables() {
    check(&list(20_000, 20_000, |builder, index| builder.variable(index).unwrap()), 100_000);
}

#[test]
fn a_list_of_shuffled_variables() {
    let shuffled =
        |builder: &mut TupleBuilder, index| builder.variable(index * 7919 % 2_003).unwrap();
    check(&list(2_003, 4_000, shuffled), 120_000);
}

#[test]
fn a_body_of_10_000_goals() {
    let mut builder = TupleBuilder::new(10_002);
    let goals: Vec<NodeId> = (1..=10_000)
        .map(|step| {
            let arguments = [0, step, step + 1].map(|index| builder.variable(index).unwrap());
            builder.apply(Symbol::predicate("step", 3), &arguments).unwrap()
        })
        .collect();
    let body = conjunction(&mut builder, &goals);
    check(&builder.tuple(&[body]).unwrap(), 300_000);
}

#[test]
fn an_exponential_unifier_is_found_but_not_written_out() {
    // ⟨x₂, …, x₁₀₁, f(x₁, x₁), …, f(x₁₀₀, x₁₀₀)⟩ against ∇₁₀₀.
    let mut builder = TupleBuilder::new(101);
    let x: Vec<NodeId> = (0..101).map(|index| builder.variable(index).unwrap()).collect();
    let mut roots = x[1..].to_vec();
    roots.extend(
        x[..100].iter().map(|&x| builder.apply(Symbol::function("f", 2), &[x, x]).unwrap()),
    );
    let pullback = builder.tuple(&roots).unwrap().pullback(&Arrow::dup(100).tuple()).unwrap();

    assert_eq!(pullback.left.nodes().len(), 101);
    assert_eq!(pullback.left, pullback.left.clone());
    assert!(pullback.left.to_string().ends_with('…'));
    assert_eq!(pullback.left.arrow(), Err(Error::TooLarge));
}

#[test]
fn sharing_does_not_get_round_the_size_limit() {
    let double = |arrow: Arrow, _| Arrow::par([arrow.clone(), arrow]);
    let f = Arrow::symbol(Symbol::function("f", 1));
    let nest = |arrow: Arrow, step| {
        let wide = double(arrow, step)?;
        let join = Arrow::symbol(Symbol::function("g", wide.target().len()));
        Arrow::seq([wide, join])
    };
    assert_eq!((0..60).try_fold(f, nest), Err(Error::TooLarge));

    let mut builder = TupleBuilder::new(0);
    let goal = builder.apply(Symbol::predicate("q", 0), &[]).unwrap();
    let body = (0..60).fold(goal, |goal, _| conjunction(&mut builder, &[goal, goal]));
    assert_eq!(builder.tuple(&[body]), Err(Error::TooLarge));
}

#[test]
fn the_deepest_arrow_is_safe_and_a_deeper_one_is_refused() {
    let [a, f] = [Symbol::function("a", 0), Symbol::function("f", 2)].map(Arrow::symbol);
    let nest = |inner, _| Arrow::seq([Arrow::par([a.clone(), inner])?, f.clone()]);
    let deepest = (0..MAX_DEPTH / 2).try_fold(a.clone(), nest).unwrap();
    assert_eq!(deepest.to_string().matches('f').count(), MAX_DEPTH / 2);
    assert_eq!(deepest.tuple().arrow().unwrap(), deepest);
    assert_eq!(nest(deepest, 0), Err(Error::TooDeep));
}

//! `tilelp derive`, as a tool that knows only the contract would check it.

use serde_json::{Value, json};

use crate::folder::{CLASH, Folder};

/// How many wires an arrow takes.
fn source(arrow: &Value) -> usize {
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let (key, value) = arrow.as_object().unwrap().iter().find(|(key, _)| *key != "op").unwrap();
    match key.as_str() {
        "swap" => number(&value[0]) + number(&value[1]),
        "seq" => source(&value[0]),
        "par" => value.as_array().unwrap().iter().map(source).sum(),
        _ => number(value),
    }
}

fn apply(arrow: &Value, wires: &[String]) -> Vec<String> {
    assert_eq!(source(arrow), wires.len());
    let (key, value) = arrow.as_object().unwrap().iter().find(|(key, _)| *key != "arity").unwrap();
    let parts = value.as_array().into_iter().flatten();
    match (key.as_str(), value.as_str()) {
        ("id", _) => wires.into(),
        ("dup", _) => [wires, wires].concat(),
        ("drop", _) => Vec::new(),
        ("swap", _) => {
            let (first, second) = wires.split_at(value[0].as_u64().unwrap() as usize);
            [second, first].concat()
        }
        ("seq", _) => parts.fold(wires.into(), |wires, part| apply(part, &wires)),
        ("par", _) => {
            let mut rest = wires;
            parts.flat_map(|part| apply(part, rest.split_off(..source(part)).unwrap())).collect()
        }
        // A goal is its subgoals one after another, so that `∧` is associative and `□` its unit.
        (_, Some("∧" | "□")) => vec![wires.concat()],
        (_, name) => vec![format!("{}({})", name.unwrap(), wires.join(","))],
    }
}

fn terms(arrow: &Value) -> Vec<String> {
    apply(arrow, &(0..source(arrow)).map(|index| format!("x{index}")).collect::<Vec<_>>())
}

/// Initial configuration, trigger, effect and final configuration.
fn compose(proof: &Value) -> [Value; 4] {
    if proof.get("cell").is_some() {
        return ["initial", "trigger", "effect", "final"].map(|side| proof[side].clone());
    }
    let (how, parts) = proof.as_object().unwrap().iter().next().unwrap();
    let tiles = parts.as_array().unwrap().iter().map(compose);
    let composite = tiles.reduce(|[a, b, c, d], [e, f, g, h]| match how.as_str() {
        "horizontal" => {
            assert_eq!(terms(&c), terms(&f));
            [json!({"seq": [e, a]}), b, g, json!({"seq": [h, d]})]
        }
        "vertical" => {
            assert_eq!(terms(&d), terms(&e));
            [a, json!({"seq": [f, b]}), json!({"seq": [g, c]}), h]
        }
        _ => [[a, e], [b, f], [c, g], [d, h]].map(|pair| json!({"par": pair})),
    });
    composite.unwrap()
}

fn derive(program: &str, goal: &str) -> (i32, Value) {
    Folder::new(program).json(&["derive", "a.tlp", "--timeout=60", "--goal", goal])
}

#[test]
fn the_proof_composes_the_refutation_tile() {
    let (status, report) = derive(&CLASH.replace("q(b)", "q(a)"), "p(A, B)");
    let derivation = &report["derivations"][0];
    assert_eq!((status, &derivation["checked"]), (0, &json!(true)));
    assert_eq!(derivation["bindings"], json!({"A": "f(a)", "B": "a"}));
    let borders = compose(&derivation["proof"]).each_ref().map(terms);
    assert_eq!(borders, [vec!["p(x0,x1)"], vec!["x0"], vec!["f(a())", "a()"], vec![""]]);
    let leaf = |clause, step| json!({"clause": clause, "step": step, "children": []});
    let children = [leaf("c3", 2), leaf("c2", 3)];
    assert_eq!(derivation["causes"], json!([{"clause": "c1", "step": 1, "children": children}]));
}

#[test]
fn each_answer_has_its_derivation() {
    let (_, report) =
        derive("app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).", "app(X, Y, [Z])");
    let effect = |it: &Value| terms(&compose(&it["proof"])[2]).join(" ");
    let effects: Vec<_> = report["derivations"].as_array().unwrap().iter().map(effect).collect();
    assert_eq!(effects, ["[]() '[|]'(x0,[]()) x0", "'[|]'(x0,[]()) []() x0"]);
}

#[test]
fn a_goal_without_an_answer_is_pasted_up_to_the_missing_pullback() {
    let (status, report) = derive(CLASH, "p(A, B)");
    let partial = &report["partial"][0];
    assert_eq!((status, &report["derivations"]), (1, &json!([])));
    assert_eq!(terms(&compose(&partial["proof"])[3]), ["r(b(),x0)"]);
    assert_eq!(partial["subgoals"], json!(["r(b,B)"]));
    let missing = &partial["missing"][0];
    assert_eq!(
        [terms(&missing["initial"]), terms(&missing["trigger"])],
        [["b()", "x0"], ["a()", "a()"]]
    );
}

#[test]
fn a_built_in_step_is_opaque_and_unchecked() {
    let (_, report) = derive("", "X is 1 + 2");
    let derivation = &report["derivations"][0];
    assert_eq!(derivation["steps"], json!([{"tile": "is", "subgoal": 1, "opaque": true}]));
    assert_eq!(derivation["checked"], false);
}

//! Taking a goal further, stopping it, the values of its variables, and the list of tests.

use expect_test::expect;
use tilelp_ide::{Analysis, Cancellation, Further, Inline, Limits, MOST_ANSWERS, Verdict};

use crate::fixture::{CLIMB, EVERYWHERE, FAR, analyse, at_cursor, patient, quote, snapshot};

fn labels(analysis: &Analysis, inline: Inline) -> Vec<String> {
    analysis.chosen_hints(EVERYWHERE, inline).into_iter().map(|hint| hint.label).collect()
}

fn further(fixture: &str) -> Option<String> {
    let (analysis, offset) = at_cursor(fixture);
    analysis.goal_near(offset)?.1?.further().map(|(way, limits)| way.title(&limits))
}

fn hover(fixture: &str) -> String {
    let (analysis, offset) = at_cursor(fixture);
    let blocks = analysis.hover(offset).unwrap().blocks;
    blocks.iter().filter_map(|block| block.text()).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_goal_is_offered_what_it_lacked() {
    assert_eq!(further("?- between(1, 99, X).  $0").unwrap(), "More answers: up to 20");
    assert_eq!(further(&format!("{CLIMB}?- $0{FAR}.")).unwrap(), "Run longer: 2.5 s");
    assert_eq!(further("?- $0between(1, 3, X)."), None);
    assert_eq!(further("?- $0a = b."), None);
    assert_eq!(further("$0p.\n?- between(1, 99, X)."), None);
}

#[test]
fn more_answers_are_counted_in_the_hint_up_to_a_limit() {
    let mut analysis = analyse("?- between(1, inf, X).");
    let mut narrow = Inline::default();
    narrow.width = 16;
    assert_eq!(labels(&analysis, narrow), ["X = 1 ; X = 2 ; …"]);
    while let Some((way, limits)) = analysis.goal_near(0).and_then(|it| it.1?.further()) {
        assert_eq!(way, Further::More);
        let goal = analysis.goal_near(0).unwrap().0.clone();
        analysis.reopen(&goal);
        assert!(!analysis.is_finished());
        analysis.record_solution(goal.solve(&limits, &Cancellation::default(), &mut |_| {}));
    }
    assert_eq!(labels(&analysis, narrow), [format!("X = 1 ; X = 2 ; …  ({MOST_ANSWERS} found)")]);
}

#[test]
fn a_stopped_goal_keeps_its_answers_and_proves_nothing() {
    let mut analysis = Analysis::new(snapshot("?- member(X, [a, b]).\n?- fail.\n%@ true."), None);
    let goals: Vec<_> = analysis.unsolved().cloned().collect();
    let found = goals[0].solve(&patient(), &Cancellation::default(), &mut |_| {});
    analysis.record_answers(&goals[0], &found.answers()[..1]);
    goals.iter().for_each(|goal| analysis.record_stop(goal, Limits::default()));

    assert_eq!(labels(&analysis, Inline::default()), ["X = a ; …", "unknown: cancelled"]);
    assert!(analysis.diagnostics().is_empty());
    let stopped = analysis.goal_near(25).unwrap().1.unwrap();
    assert_eq!(stopped.verdict(), Verdict::Unknown);
    assert_eq!(stopped.further().unwrap().0, Further::Longer);
}

#[test]
fn a_variable_of_a_goal_shows_its_values() {
    expect![[r#"
        Ys, in all 3 answers:
        [a, b]
        [b]
        []"#]]
    .assert_eq(&hover("?- append(_, Y$0s, [a, b])."));
    assert_eq!(hover("?- $0X = f(Y)."), "X, in the only answer:\nf(_A)");
    assert_eq!(hover("?- X = f(Y$0)."), "Y, in the only answer:\n_A % unbound");
    assert!(
        hover("?- between(1, 99, $0X).").starts_with("X, in the 10 answers found so far:\n1\n")
    );
}

#[test]
fn a_variable_without_values_shows_the_account_of_its_goal() {
    assert!(hover("?- member($0X, []).").starts_with("No answer"));
    assert!(hover("?- member($0_, [a]).").starts_with("Found 1 answer"));
}

const TESTED: &str = "\
% @tile fact
%   effect: a
p(a).
% @equiv p(X) ~ p(X).
?- p(X).
%@ X = b.
?- p(Y).
:- begin_tests(p).
test(holds) :- p(a).
test(later, blocked(why)) :- p(b).
:- end_tests(p).
";

#[test]
fn tests_of_every_kind_are_listed_in_order() {
    assert!(!Analysis::new(snapshot(TESTED), None).is_tested());
    let analysis = analyse(TESTED);
    assert!(analysis.is_tested());
    let lines = analysis.test_list().into_iter().map(|test| {
        format!("{:?} {} at {}: {:?}\n", test.kind, test.name, quote(&test.place), test.status)
    });
    expect![[r#"
        Tile effect of fact at 2: a: Passed
        Equiv p(X) ~ p(X) at 4: p(X) ~ p(X).: Passed
        Pin p(X) at 5: p(X): Failed("answer 1 is X = a, not X = b")
        Plunit p:holds at 9: test(holds): Passed
        Plunit p:later at 10: test(later, blocked(why)): Skipped("blocked: why")
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn each_kind_of_hint_can_be_turned_off() {
    let analysis = analyse(TESTED);
    let (mut answers, mut tests) = (Inline::default(), Inline::default());
    (answers.tests, tests.answers) = (false, false);
    assert_eq!(labels(&analysis, answers), ["X = a", "Y = a"]);
    assert_eq!(labels(&analysis, tests), ["✓", "✓", "skipped: blocked: why"]);
}

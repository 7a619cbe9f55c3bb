use tilelp_ide::{Analysis, Cancellation, Document, Goal};

use crate::fixture::{EVERYWHERE, analyse, quote, snapshot};

const PROGRAM: &str = "q(a).\n\n\n?- q(X).\n\n?- q(b).\n\n% the end\n";

fn edit(from: &str, to: &str) -> Analysis {
    let earlier = analyse(PROGRAM);
    let document = Document::new("fixture", PROGRAM.replace(from, to));
    Analysis::new(earlier.snapshot().edited(document), Some(&earlier))
}

fn unsolved(analysis: &Analysis) -> Vec<String> {
    analysis.unsolved().map(Goal::text).collect()
}

#[test]
fn a_change_to_a_predicate_leaves_no_result_that_rests_on_it() {
    for (from, to) in [("q(a)", "q(b)"), ("% the end", "q(b)."), ("% the end", "q(b")] {
        let analysis = edit(from, to);
        assert_eq!(unsolved(&analysis), ["q(X)", "q(b)"]);
        assert!(analysis.diagnostics().iter().all(|it| it.code != tilelp_ide::Code::NoAnswer));
    }
}

#[test]
fn a_new_goal_or_comment_leaves_the_other_results() {
    assert_eq!(unsolved(&edit("the end", "the very end")), [""; 0]);
    assert_eq!(unsolved(&edit("% the end", "% the end\n?- q(a).")), ["q(a)"]);
}

#[test]
fn a_kept_result_moves_with_its_goal() {
    let analysis = edit("\n\n\n", "\n\n\n\n");
    assert!(!unsolved(&analysis).contains(&"q(b)".into()));
    assert_eq!(quote(&analysis.diagnostics()[0].place), "7: q(b)");
}

#[test]
fn a_kept_result_follows_the_clauses_that_it_points_at() {
    let analysis = edit("q(a)", "\nq(a)");
    assert_eq!(unsolved(&analysis), [""; 0]);
    let mark = &analysis.diagnostics()[0];
    assert!(mark.message.contains("(line 2)"), "{}", mark.message);
    assert_eq!(quote(&mark.related[0].place), "2: a");
}

#[test]
fn a_result_that_another_goal_bears_on_is_not_kept() {
    let earlier = analyse("?- r.\n\n?- true.\n\n?- assertz(r).");
    let document = Document::new("fixture", "?- r.\n\n?- true.\n\n?- assertz(s).");
    let analysis = Analysis::new(earlier.snapshot().edited(document), Some(&earlier));
    assert_eq!(unsolved(&analysis)[0], "r");
}

#[test]
fn answers_show_while_the_search_goes_on() {
    let mut analysis = Analysis::new(snapshot("?- X = 1 ; X = 2."), None);
    let goal = analysis.unsolved().next().unwrap().clone();
    let label = |analysis: &Analysis| analysis.hints(EVERYWHERE).remove(0).label;
    let mut labels = vec![label(&analysis)];
    let solution = goal.solve(&goal.limits(), &Cancellation::default(), &mut |answers| {
        assert!(analysis.record_answers(&goal, answers));
        assert!(!analysis.record_answers(&goal, &answers[..1]));
        labels.push(label(&analysis));
    });
    analysis.record_solution(solution);
    labels.push(label(&analysis));
    assert_eq!(labels, ["searching…", "X = 1 ; …", "X = 1 ; X = 2 ; …", "X = 1 ; X = 2"]);
}

#[test]
fn a_panic_fails_one_goal() {
    let goal = snapshot("?- true.").goals().next().unwrap();
    let solution = goal.solve(&goal.limits(), &Cancellation::default(), &mut |_| panic!("a fault"));
    assert_eq!(solution.verdict(), tilelp_ide::Verdict::Unknown);
    assert_eq!(solution.explanation().unwrap(), "tilelp failed on this goal; please report it");
}

#[test]
fn every_feature_works_at_every_byte_of_a_file_cut_short() {
    let whole = "é(f(X), \"😀\") :- \\+ q(X), !.\r\nq(a).\r\n?- é(A, B).\r\n%@ false.\r\n";
    for (end, _) in whole.char_indices() {
        let analysis = analyse(&whole[..end]);
        let inside = |span: tilelp_ide::Span| assert!(whole[..end].get(span.range()).is_some());
        analysis.diagnostics().iter().for_each(|it| inside(it.place.span));
        for offset in 0..end as u32 + 2 {
            analysis.hover(offset).into_iter().for_each(|it| inside(it.span));
            analysis.snapshot().definition(offset).into_iter().for_each(|it| inside(it.span));
        }
    }
}

//! Guarded clauses, `Head :- Ask | Body`, and the plain clauses that stand for them.

use rustc_hash::FxHashSet;
use tilelp_syntax::{
    Clause, Indicator, Item, ItemKind, LIST, Located, Neck, NodeId, Span, Subterm, Term,
};

use super::Program;
use super::clause::Slot;
use super::constraint_system::{ConstraintSystem, Encoding, Mistake};
use super::meta::variable;
use super::modules::written_name;
use super::reads::Subject;
use super::translation::Translator;
use crate::symbols::ClauseId;

/// The predicates of `library/guards.pl` that a guarded clause calls.
pub(crate) const ASK: &str = "$ask";
const WAIT: &str = "$wait";

/// A guarded clause, taken apart.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Guarded<'t> {
    /// How it is read.
    pub encoding: Encoding,
    /// What stands before the bar.
    pub guard: Subterm<'t>,
    /// What stands after it.
    pub body: Subterm<'t>,
}

/// How one goal of a guard is asked. `library/guards.pl` knows the tests by these names.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ask {
    Nothing,
    Equality,
    Token,
    Test(&'static str),
}

impl Ask {
    fn of_built_in(predicate: &Indicator) -> Option<Self> {
        Some(Self::Test(match (&*predicate.name, predicate.arity) {
            ("true", 0) => return Some(Self::Nothing),
            ("=" | "==", 2) => return Some(Self::Equality),
            ("dif" | "\\=" | "\\==", 2) => "different",
            ("is", 2) => "value",
            ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "@<" | "@>" | "@=<" | "@>=", 2)
            | ("ground", 1)
            | ("fail" | "false", 0) => "ground",
            ("nonvar" | "atom" | "number" | "integer" | "float" | "string", 1)
            | ("atomic" | "compound" | "callable", 1) => "bound",
            ("#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "in", 2)
            | ("#/\\" | "#\\/" | "#==>" | "#<==" | "#<==>", 2)
            | ("#\\", 1 | 2) => "finite",
            ("ins" | "tuples_in" | "chain", 2)
            | ("all_different" | "all_distinct", 1)
            | ("sum" | "element" | "zcompare", 3)
            | ("scalar_product", 4)
            | ("global_cardinality", 2 | 3) => "global",
            _ => return None,
        }))
    }
}

/// Whether a guard or a body gives this predicate a meaning that no declaration can change.
pub(super) fn is_reserved(predicate: &Indicator) -> bool {
    Ask::of_built_in(predicate).is_some_and(|it| it != Ask::Test("global"))
        || matches!(
            (&*predicate.name, predicate.arity),
            ("," | ";" | "|" | "->" | "*->" | ":", 2) | ("\\+", 1) | ("!", 0) | ("call", 1..)
        )
}

/// What a guarded clause stands for.
pub(super) struct Readings {
    /// `Head :- Ask, Body`, of which every answer is an answer too; none if the guard is a mistake.
    pub(super) logical: Option<Term>,
    /// The clause that waits for its guard.
    pub(super) runnable: Term,
}

impl ConstraintSystem {
    pub(super) fn guarded<'t>(&self, slot: Slot, item: &'t Item) -> Option<Guarded<'t>> {
        let (encoding, ItemKind::Clause(clause)) = (self.encoding_at(slot)?, &item.kind) else {
            return None;
        };
        let [guard, body] = clause.body().filter(|_| clause.neck() == Neck::Rule)?.matches("|")?;
        Some(Guarded { encoding, guard, body })
    }

    fn ask(&self, goal: Subterm<'_>) -> Result<Ask, String> {
        let Some(predicate) = goal.indicator() else {
            return Err("a guard holds only constraints and tests, written out".into());
        };
        if self.is_token(&predicate) {
            return Ok(Ask::Token);
        }
        let ask = Ask::of_built_in(&predicate).filter(|_| !self.redefined.contains(&predicate));
        ask.ok_or_else(|| match (&*predicate.name, predicate.arity) {
            (";" | "|", 2) => "a guard is a conjunction: write a clause for each case".into(),
            ("var", 1) | ("\\+" | "not", 1) => {
                format!("a guard must stay true as the store grows, and {predicate} may not")
            }
            _ => format!("a guard holds only constraints and tests, and {predicate} is neither"),
        })
    }

    /// `Head :- '$ask'(ask(Id, Head, Mode, Locals, Equalities, Tokens, Tests, Guard, _), Now),
    /// ( Now == true -> Body ; '$wait'(Now, Body) )`, so that a cut keeps its meaning in a body
    /// that need not wait.
    pub(super) fn readings(&self, clause: &Clause, guarded: Guarded<'_>, id: ClauseId) -> Readings {
        let Guarded { encoding, guard, body } = guarded;
        let (head, span, whole) = (clause.head(), guard.span(), clause.term.root().span());
        let mut it = Translator::new(&clause.term);
        let (mut equalities, mut tokens, mut tests) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_valid = true;
        let mut goals: Vec<_> = guard.operands(",").collect();
        // A test may need the value that one after it gives.
        goals.sort_by_key(|goal| goal.matches::<2>("is").is_none());
        for goal in goals {
            match self.ask(goal) {
                Ok(Ask::Nothing) => {}
                Ok(Ask::Equality) => equalities.push(it.copy(goal)),
                Ok(Ask::Token) => tokens.push(it.copy(goal)),
                Ok(Ask::Test(kind)) => {
                    let goal = it.copy(goal);
                    tests.push(it.builder.compound(kind, &[goal], span));
                }
                Err(_) => is_valid = false,
            }
        }
        if !is_valid {
            (equalities, tokens) = (Vec::new(), Vec::new());
            tests = vec![it.builder.atom("mistake", span)];
        }
        let locals = locals(head, guard).map(|local| it.copy(local)).collect();
        let mut parts = vec![
            it.builder.integer(id.0.into(), span),
            it.copy(head),
            it.builder.atom(encoding.to_string(), span),
        ];
        parts.extend([locals, equalities, tokens, tests].map(|all| list(&mut it, all, span)));
        let taken = it.builder.declare("_");
        parts.extend([it.copy(guard), it.builder.variable(taken, span)]);
        let now = it.declare("Now".into());
        let [head, at_once, later] = [head, body, body].map(|part| it.copy(part));
        let builder = &mut it.builder;
        let [given, tested, passed] = [now; 3].map(|now| builder.variable(now, span));
        let (ask, yes) = (builder.compound("ask", &parts, span), builder.atom("true", span));
        let mut pair = |name, left, right| builder.compound(name, &[left, right], span);
        let (ask, test) = (pair(ASK, ask, given), pair("==", tested, yes));
        let (then, otherwise) = (pair("->", test, at_once), pair(WAIT, passed, later));
        let branches = pair(";", then, otherwise);
        let goals = pair(",", ask, branches);
        let root = builder.compound(":-", &[head, goals], whole);

        let logical = is_valid.then(|| with_body(clause, &[guard, body]));
        Readings { logical, runnable: it.builder.finish(root) }
    }

    /// Whether a call in a clause is one that [`Self::readings`] has put there.
    pub(super) fn is_entry(&self, predicate: &Indicator) -> bool {
        !self.is_empty() && matches!((&*predicate.name, predicate.arity), (ASK | WAIT, 2))
    }
}

/// `Head :- Goals`, of the head of a rule and some goals in it, over all its variables.
pub fn with_body(rule: &Clause, goals: &[Subterm<'_>]) -> Term {
    let (mut it, span) = (Translator::new(&rule.term), rule.term.root().span());
    let (head, goals) = (it.copy(rule.head()), goals.iter().map(|&goal| it.copy(goal)).collect());
    let body = it.conjunction(goals, span);
    let root = it.builder.compound(":-", &[head, body], span);
    it.builder.finish(root)
}

/// The variables of a guard that the head lacks, each once.
fn locals<'t>(head: Subterm<'t>, guard: Subterm<'t>) -> impl Iterator<Item = Subterm<'t>> {
    let mut seen: FxHashSet<_> = head.descendants().filter_map(variable).collect();
    guard.descendants().filter(move |&term| variable(term).is_some_and(|it| seen.insert(it)))
}

fn list(it: &mut Translator<'_>, elements: Vec<NodeId>, span: Span) -> NodeId {
    let nil = it.builder.nil(span);
    elements.into_iter().rfold(nil, |tail, head| it.builder.compound(LIST, &[head, tail], span))
}

impl Program {
    /// The guard and the body of a clause that stands after `:- guards(Mode)` and has a bar.
    pub fn guarded<'t>(&self, item: Located<'t>) -> Option<Guarded<'t>> {
        self.constraints().guarded(Slot::main(item.key), item.item)
    }

    /// The encoding that is declared where an item of the main file stands.
    pub fn encoding_at(&self, item: Located<'_>) -> Option<Encoding> {
        self.constraints().encoding_at(Slot::main(item.key))
    }

    pub(crate) fn constraints(&self) -> &ConstraintSystem {
        &self.linkage.constraints
    }

    /// The tokens that are declared, in no order.
    pub fn tokens(&self) -> impl Iterator<Item = &Indicator> {
        self.constraints().tokens.iter()
    }

    /// Whether `goal` may come to a token or a guard. Any term may come to be called.
    pub(crate) fn may_reach_guards(&self, goal: Subterm<'_>) -> bool {
        let tokens: FxHashSet<_> = self.tokens().map(|it| &*it.name).collect();
        let (mut pending, mut seen) = (vec![goal.term()], FxHashSet::default());
        while let Some(term) = pending.pop().filter(|_| !self.constraints().is_empty()) {
            let names =
                term.nodes().filter_map(Subterm::callable).map(|(name, _)| written_name(name));
            for name in names.filter(|&it| seen.insert(it)) {
                self.read(Subject::Clauses(name));
                let named = self.loaded.predicates.named(name).iter();
                let clauses = named.flat_map(|it| it.procedure.clauses());
                if tokens.contains(name) || clauses.clone().any(|it| it.guard().is_some()) {
                    return true;
                }
                pending.extend(clauses.map(|it| it.parts().0.term()));
            }
        }
        false
    }

    /// Whether a call of `predicate` tells a constraint other than an equation.
    pub fn is_constraint(&self, predicate: &Indicator) -> bool {
        let is_built_in =
            matches!(Ask::of_built_in(predicate), Some(Ask::Test("finite" | "global")))
                || matches!((&*predicate.name, predicate.arity), ("dif" | "freeze" | "when", 2));
        self.constraints().is_token(predicate) || is_built_in && self.builtin(predicate).is_some()
    }

    /// What is wrong with the declarations of constraints, and with the main file's guards.
    pub fn constraint_mistakes(&self) -> Vec<Mistake> {
        let placed = self.constraints().mistakes.iter().map(|(slot, mistake)| Mistake {
            span: self.item(*slot).place(mistake.span),
            ..mistake.clone()
        });
        let mut found: Vec<_> = placed.collect();
        for item in self.source().items().take_while(|_| !self.constraints().is_empty()) {
            for goal in self.guarded(item).iter().flat_map(|it| it.guard.operands(",")) {
                let message = self.constraints().ask(goal).err();
                found.extend(
                    message.map(|message| Mistake { span: item.place(goal.span()), message }),
                );
            }
        }
        found
    }
}

//! Translates the clauses that a goal reaches, one at a time, from a queue.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tilelp_syntax::{Indicator, Shape, Subterm, Variable};

use super::built_ins::{self, DESTRUCTIVE, Meaning, REDEFINING};
use super::models::{Assembly, Relation};
use super::{ApproximationError, Definition, Definitions};
use crate::horn::{Atom, ClauseBuilder, NodeId, Predicate, PredicateId, Program, Symbol};
use crate::progress::Budget;

type Result<T> = std::result::Result<T, ApproximationError>;

/// The steps that it takes to copy one subterm.
const SUBTERM_STEPS: usize = 8;

pub(super) fn translate<'a>(
    goal: Subterm<'a>,
    definitions: &'a dyn Definitions,
    budget: Budget<'a>,
) -> Result<Program> {
    let mut translator = Translator {
        definitions,
        budget,
        assembly: Assembly::new(),
        callees: FxHashMap::default(),
        queue: VecDeque::new(),
        calls_unknown_goal: false,
    };
    let head = Head::Variables(Rc::new([]));
    let rule = Rule { predicate: PredicateId::GOAL, head, body: Some(goal), source: None };
    translator.queue.push_back(rule);
    while let Some(rule) = translator.queue.pop_front() {
        translator.rule(rule)?;
    }
    if translator.calls_unknown_goal {
        let mut names = goal.descendants().filter_map(Subterm::callable);
        if names.any(|(name, _)| DESTRUCTIVE.contains(&name)) || definitions.mentions_destructive()
        {
            return Err(ApproximationError::MaybeDestructive);
        }
    }
    Ok(translator.assembly.finish(&mut translator.budget)?)
}

/// How often each variable occurs.
type Occurrences = BTreeMap<Variable, usize>;

/// A clause that waits to be translated: the user's, or one cut out of the user's.
struct Rule<'a> {
    predicate: PredicateId,
    head: Head<'a>,
    body: Option<Subterm<'a>>,
    /// The variables of the whole clause of the user's, once they have been counted.
    source: Option<Rc<Occurrences>>,
}

enum Head<'a> {
    Term(Subterm<'a>),
    Variables(Rc<[Variable]>),
    /// `[Template|Rest]`, with a recursive call for `Rest`.
    Element(Subterm<'a>),
}

#[derive(Clone, Copy)]
enum Callee {
    Defined(PredicateId),
    Modelled(Meaning),
    Unknown,
}

/// The Horn clause that a rule is becoming.
struct Draft<'a> {
    rule: Rule<'a>,
    terms: ClauseBuilder,
    variables: FxHashMap<Variable, NodeId>,
    /// The subgoals left to translate, the next one last.
    pending: Vec<Subterm<'a>>,
    body: Vec<Atom>,
    fails: bool,
}

impl Draft<'_> {
    fn variable(&mut self, variable: Variable) -> NodeId {
        *self.variables.entry(variable).or_insert_with(|| self.terms.variable())
    }
}

struct Translator<'a> {
    definitions: &'a dyn Definitions,
    budget: Budget<'a>,
    assembly: Assembly,
    callees: FxHashMap<(&'a str, usize), Callee>,
    queue: VecDeque<Rule<'a>>,
    calls_unknown_goal: bool,
}

impl<'a> Translator<'a> {
    fn rule(&mut self, rule: Rule<'a>) -> Result<()> {
        self.budget.spend(SUBTERM_STEPS)?;
        let predicate = rule.predicate;
        let mut draft = Draft {
            pending: Vec::from_iter(rule.body),
            rule,
            terms: ClauseBuilder::default(),
            variables: FxHashMap::default(),
            body: Vec::new(),
            fails: false,
        };
        let arguments = match &draft.rule.head {
            &Head::Term(head) => self.terms(&mut draft, head.arguments().iter())?,
            Head::Variables(variables) => {
                self.budget.spend(variables.len() * SUBTERM_STEPS)?;
                Rc::clone(variables).iter().map(|&variable| draft.variable(variable)).collect()
            }
            &Head::Element(template) => {
                let (first, rest) = (self.term(&mut draft, template)?, draft.terms.variable());
                draft.body.push(Atom::new(predicate, [rest]));
                vec![self.assembly.cons(&mut draft.terms, first, rest)]
            }
        };
        while let Some(goal) = draft.pending.pop().filter(|_| !draft.fails) {
            self.budget.spend(SUBTERM_STEPS)?;
            self.goal(&mut draft, goal)?;
        }
        if !draft.fails {
            let head = Atom::new(predicate, arguments);
            self.assembly.program.add(draft.terms.finish(head, draft.body));
        }
        Ok(())
    }

    fn goal(&mut self, draft: &mut Draft<'a>, mut goal: Subterm<'a>) -> Result<()> {
        // The arguments that `call/N` adds, which then follow the goal's own.
        let mut arguments = VecDeque::new();
        loop {
            let Some((name, own)) = goal.callable() else {
                self.calls_unknown_goal = true;
                return Ok(());
            };
            self.budget.spend(own.len())?;
            own.iter().rev().for_each(|argument| arguments.push_front(argument));
            let is_call = name == "call" && self.is_built_in(name, arguments.len());
            match arguments.pop_front_if(|_| is_call) {
                Some(called) => goal = called,
                None => return self.call(draft, name, arguments.make_contiguous()),
            }
        }
    }

    fn call(
        &mut self,
        draft: &mut Draft<'a>,
        name: &'a str,
        arguments: &[Subterm<'a>],
    ) -> Result<()> {
        match (name, arguments) {
            ("!", []) => {}
            ("," | "->" | "*->", &[first, second]) => draft.pending.extend([second, first]),
            (";", &[left, right]) => self.disjunction(draft, [left, right])?,
            ("\\+", [_]) => self.calls_unknown_goal = true,
            _ => match self.callee(name, arguments.len())? {
                Callee::Defined(predicate) => self.require(draft, predicate, arguments)?,
                Callee::Modelled(meaning) => self.built_in(draft, meaning, arguments)?,
                Callee::Unknown => self.calls_unknown_goal = true,
            },
        }
        Ok(())
    }

    fn built_in(
        &mut self,
        draft: &mut Draft<'a>,
        meaning: Meaning,
        arguments: &[Subterm<'a>],
    ) -> Result<()> {
        match meaning {
            Meaning::Fails => draft.fails = true,
            Meaning::Sorts(sorts) => {
                for &(position, sort) in sorts {
                    self.relate(draft, Relation::Sort(sort), &[arguments[position]])?;
                }
            }
            Meaning::Equal => self.relate(draft, Relation::Equal, arguments)?,
            Meaning::SameLength => self.relate(draft, Relation::SameLength, arguments)?,
            Meaning::Different => draft.fails = self.identical(arguments[0], arguments[1])?,
            Meaning::CallsArgument(position) => draft.pending.push(arguments[position]),
            Meaning::Catches => self.disjunction(draft, [arguments[0], arguments[2]])?,
            Meaning::Collects { may_be_empty } => {
                self.collection(draft, arguments, may_be_empty)?
            }
        }
        Ok(())
    }

    /// Names the disjunction with a new predicate over the variables that it shares, where
    /// multiplying it out would take exponential space.
    fn disjunction(&mut self, draft: &mut Draft<'a>, sides: [Subterm<'a>; 2]) -> Result<()> {
        let source = self.source(draft)?;
        let inside = self.occurrences(sides)?;
        let shared = inside.iter().filter(|&(variable, count)| source.get(variable) != Some(count));
        let shared: Rc<[Variable]> = shared.map(|(&variable, _)| variable).collect();
        let predicate =
            self.assembly.program.declare(Predicate::auxiliary("a disjunction", shared.len()));
        for branch in sides.into_iter().flat_map(|side| side.operands(";")) {
            self.budget.spend(SUBTERM_STEPS)?;
            let (head, source) = (Head::Variables(Rc::clone(&shared)), Some(Rc::clone(&source)));
            self.queue.push_back(Rule { predicate, head, body: Some(branch), source });
        }
        let arguments: Vec<_> = shared.iter().map(|&variable| draft.variable(variable)).collect();
        draft.body.push(Atom::new(predicate, arguments));
        Ok(())
    }

    /// The elements that `findall/3` and its kin collect are copies, so they share no variable
    /// with the rest of the clause.
    fn collection(
        &mut self,
        draft: &mut Draft<'a>,
        arguments: &[Subterm<'a>],
        may_be_empty: bool,
    ) -> Result<()> {
        let predicate =
            self.assembly.program.declare(Predicate::auxiliary("a list of solutions", 1));
        let (head, source) = (Head::Element(arguments[0]), Some(self.source(draft)?));
        self.queue.push_back(Rule { predicate, head, body: Some(arguments[1]), source });
        self.assembly.add_empty_lists(predicate);
        let list = self.term(draft, arguments[2])?;
        draft.body.push(Atom::new(predicate, [list]));
        if !may_be_empty {
            let (first, rest) = (draft.terms.variable(), draft.terms.variable());
            let cell = self.assembly.cons(&mut draft.terms, first, rest);
            draft.body.push(Atom::new(self.assembly.relation(Relation::Equal), [list, cell]));
        }
        Ok(())
    }

    fn is_built_in(&self, name: &str, arity: usize) -> bool {
        matches!(self.definitions.definition(&Indicator::new(name, arity)), Definition::BuiltIn)
    }

    fn callee(&mut self, name: &'a str, arity: usize) -> Result<Callee> {
        if let Some(&callee) = self.callees.get(&(name, arity)) {
            return Ok(callee);
        }
        let indicator = Indicator::new(name, arity);
        let callee = match self.definitions.definition(&indicator) {
            Definition::Clauses(clauses) => {
                let predicate = self.assembly.program.declare(Predicate::named(indicator));
                for (head, body) in clauses {
                    debug_assert!(body.is_none_or(|body| std::ptr::eq(body.term(), head.term())));
                    self.budget.spend(1)?;
                    let head = Head::Term(head);
                    self.queue.push_back(Rule { predicate, head, body, source: None });
                }
                Callee::Defined(predicate)
            }
            _ if DESTRUCTIVE.contains(&name) || REDEFINING.contains(&name) => {
                return Err(ApproximationError::Destructive(indicator));
            }
            Definition::BuiltIn => {
                built_ins::meaning(name, arity).map_or(Callee::Unknown, Callee::Modelled)
            }
            Definition::Open => Callee::Unknown,
        };
        self.callees.insert((name, arity), callee);
        Ok(callee)
    }

    fn relate(
        &mut self,
        draft: &mut Draft<'a>,
        relation: Relation,
        arguments: &[Subterm<'a>],
    ) -> Result<()> {
        let predicate = self.assembly.relation(relation);
        self.require(draft, predicate, arguments)
    }

    fn require(
        &mut self,
        draft: &mut Draft<'a>,
        predicate: PredicateId,
        arguments: &[Subterm<'a>],
    ) -> Result<()> {
        let arguments = self.terms(draft, arguments.iter().copied())?;
        draft.body.push(Atom::new(predicate, arguments));
        Ok(())
    }

    fn terms(
        &mut self,
        draft: &mut Draft<'a>,
        terms: impl Iterator<Item = Subterm<'a>>,
    ) -> Result<Vec<NodeId>> {
        terms.map(|term| self.term(draft, term)).collect()
    }

    fn term(&mut self, draft: &mut Draft<'a>, term: Subterm<'a>) -> Result<NodeId> {
        let mut pending = vec![(term, false)];
        let mut built = Vec::new();
        while let Some((term, has_arguments)) = pending.pop() {
            let arguments = term.arguments();
            if !has_arguments && !arguments.is_empty() {
                pending.push((term, true));
                pending.extend(arguments.iter().rev().map(|argument| (argument, false)));
                continue;
            }
            self.budget.spend(SUBTERM_STEPS)?;
            let node = match (term.shape(), Symbol::of(term.shape())) {
                (Shape::Variable(variable), _) => draft.variable(variable),
                (_, Some(symbol)) => {
                    let arguments = built.drain(built.len() - arguments.len()..).collect();
                    draft.terms.apply(self.assembly.symbol(symbol), arguments)
                }
                (_, None) => draft.terms.variable(),
            };
            built.push(node);
        }
        Ok(built[0])
    }

    /// Whether two terms are surely the same. Floats are left out, as [`Symbol`] merges some.
    fn identical(&mut self, left: Subterm<'a>, right: Subterm<'a>) -> Result<bool> {
        for (left, right) in left.descendants().zip(right.descendants()) {
            self.budget.spend(1)?;
            let same = match (left.shape(), right.shape()) {
                (Shape::Variable(left), Shape::Variable(right)) => left == right,
                (Shape::Float(_), _) => false,
                (left, right) => Symbol::of(left).is_some_and(|s| Some(s) == Symbol::of(right)),
            };
            if !same {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn source(&mut self, draft: &mut Draft<'a>) -> Result<Rc<Occurrences>> {
        if let Some(source) = &draft.rule.source {
            return Ok(Rc::clone(source));
        }
        let head = match draft.rule.head {
            Head::Term(head) => Some(head),
            _ => None,
        };
        let source = Rc::new(self.occurrences(head.into_iter().chain(draft.rule.body))?);
        Ok(Rc::clone(draft.rule.source.insert(source)))
    }

    fn occurrences(&mut self, terms: impl IntoIterator<Item = Subterm<'a>>) -> Result<Occurrences> {
        let mut occurrences = Occurrences::new();
        for term in terms.into_iter().flat_map(Subterm::descendants) {
            self.budget.spend(1)?;
            if let Shape::Variable(variable) = term.shape() {
                *occurrences.entry(variable).or_default() += 1;
            }
        }
        Ok(occurrences)
    }
}

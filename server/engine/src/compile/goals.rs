//! Compiles the goals of a body, and the control constructs that join them.

use tilelp_syntax::Subterm;

use super::Compiler;
use super::body::{Conditional, Goal, Slot, Slots};
use super::instruction::{Argument, Instruction, Skip};
use super::terms::slot_of;
use crate::symbols::{Atom, Functor, Scope};

/// What follows a sequence of goals.
#[derive(Clone, Copy)]
pub(super) struct After<'a> {
    /// The variables that it needs.
    pub(super) needs: &'a Slots,
    /// Whether it is the end of the clause.
    pub(super) is_end: bool,
}

impl Compiler<'_> {
    /// Gives whether control can pass the end of `goals`, which it cannot at the clause's end.
    pub(super) fn sequence(&mut self, goals: &[Goal<'_>], after: After<'_>) -> bool {
        let mut needs = vec![after.needs.clone()];
        for goal in goals.iter().rev() {
            needs.push(with_slots(&needs[needs.len() - 1], std::slice::from_ref(goal)));
        }
        needs.reverse();
        for (index, goal) in goals.iter().enumerate() {
            self.registers.retain(&needs[index]);
            self.look_ahead(&goals[index..]);
            if let [.., Goal::Unify(..) | Goal::Is(_), Goal::Unify(..)] = goals[..=index]
                && self.code.last().is_some_and(Instruction::only_unifies)
            {
                // Parts two unifications, so that what the first wakes runs before the second.
                self.code.push(Instruction::Jump(0, Box::default()));
            }
            let rest = &goals[index + 1..];
            let after = After { needs: &needs[index + 1], is_end: after.is_end && rest.is_empty() };
            if !self.goal(goal, rest, after) {
                return false;
            }
        }
        if after.is_end {
            self.code.push(Instruction::Proceed);
        }
        !after.is_end
    }

    /// Notes where the next call wants its variables, so that they can be put there at once.
    pub(super) fn look_ahead(&mut self, goals: &[Goal<'_>]) {
        self.next_call = next_call(goals)
            .map_or(Vec::new(), |call| call.arguments().iter().map(slot_of).collect());
    }

    fn goal(&mut self, goal: &Goal<'_>, rest: &[Goal<'_>], after: After<'_>) -> bool {
        match goal {
            Goal::Call(term) => {
                let name = term.callable().map_or("", |(name, _)| name);
                let name = self.context.symbols.atom(name, self.context.scope);
                let arguments: Vec<_> = term.arguments().iter().collect();
                let callee = (self.context.scope, name.with_arity(arguments.len()));
                return self.call(*term, callee, &arguments, rest, after);
            }
            Goal::MetaCall(term) => {
                let callee = (Scope::System, Atom::META_CALL.with_arity(1));
                return self.call(*term, callee, &[*term], rest, after);
            }
            Goal::Or(left, right) => {
                let needs = self.needs_at_join(goal, after);
                return self.disjunction(left, right, After { needs: &needs, ..after });
            }
            Goal::If(conditional) => {
                let needs = self.needs_at_join(goal, after);
                return self.conditional(conditional, After { needs: &needs, ..after });
            }
            Goal::Fail => {
                self.code.push(Instruction::Fail);
                return false;
            }
            Goal::Unify(left, right) => self.unify(*left, *right),
            Goal::Is(term) => self.is(*term, after.needs),
            Goal::Compare(..) | Goal::Run(..) => self.test(goal),
            Goal::Cut(slot) => {
                let height = self.registers.home(*slot);
                self.code.push(height.map_or(Instruction::NeckCut, Instruction::Cut));
            }
        }
        true
    }

    fn call(
        &mut self,
        term: Subterm<'_>,
        (scope, functor): (Scope, Functor),
        arguments: &[Subterm<'_>],
        rest: &[Goal<'_>],
        after: After<'_>,
    ) -> bool {
        // Variables first, so that they are loose and a term does not take their register.
        for &argument in arguments {
            if self.unseen(argument).is_some() {
                let made = self.put(argument, None);
                self.release_all(&[made]);
            }
        }
        let arguments: Vec<_> =
            arguments.iter().enumerate().map(|(index, &it)| self.put(it, Some(index))).collect();
        let moves = self.registers.moves(&arguments);
        // An error in the library is placed at its caller, which must then still have a frame.
        let returns = !after.is_end || self.context.may_raise(term);
        if returns {
            self.look_ahead(rest);
            let saved = self.arrange(self.registers.live(after.needs));
            self.code.push(Instruction::Save(self.registers.homes(&saved)));
            self.registers = self.registers.resumed(&saved);
        }
        self.emit_at(term, Instruction::Call(self.context.symbols.callee(scope, functor), moves));
        returns
    }

    /// Orders variables so that they come back in the registers where the next call wants them.
    fn arrange(&self, mut slots: Vec<Slot>) -> Vec<Slot> {
        for (position, wanted) in self.next_call.iter().enumerate().take(slots.len()) {
            if let Some(found) = slots.iter().position(|&slot| Some(slot) == *wanted) {
                slots.swap(position, found);
            }
        }
        slots
    }

    fn unify(&mut self, left: Subterm<'_>, right: Subterm<'_>) {
        // Match against a variable that has a value; or else build, for one that has none.
        let has_value = |term| slot_of(term).is_some() && self.unseen(term).is_none();
        let swap = !has_value(left) && (has_value(right) || self.unseen(left).is_some());
        let (built, matched) = if swap { (right, left) } else { (left, right) };
        let preferred = self.unseen(matched).and_then(|slot| self.wanted_at(slot));
        let register = self.put_in_register(built, preferred);
        self.get_all([(register, matched)].into_iter());
    }

    fn is(&mut self, term: Subterm<'_>, needs: &Slots) {
        let (result, mut holds) = (term.arguments().at(0), Vec::new());
        let expression = self.expression(term.arguments().at(1), &mut holds);
        self.release_all(&holds);
        let fresh = self.unseen(result);
        if fresh.is_some() {
            self.registers.retain(needs);
        }
        let register = self.temporary(fresh.and_then(|slot| self.wanted_at(slot)));
        self.emit_at(term, Instruction::Evaluate(register, Box::new(expression)));
        self.get_all([(register, result)].into_iter());
    }

    fn test(&mut self, goal: &Goal<'_>) {
        let mut holds = Vec::new();
        match *goal {
            Goal::Compare(comparison, term) => {
                let sides =
                    [0, 1].map(|side| self.expression(term.arguments().at(side), &mut holds));
                self.emit_at(term, Instruction::Compare(comparison, Box::new(sides), None));
            }
            Goal::Run(builtin, term) if let Some(kinds) = builtin.kinds => {
                let register = self.put_in_register(term.arguments().at(0), None);
                holds.push(Argument::Value(register));
                self.code.push(Instruction::Check(kinds, register, None));
            }
            Goal::Run(builtin, term) => {
                holds.extend(term.arguments().iter().map(|it| self.put(it, None)));
                let operands = holds.iter().map(|&argument| argument.into()).collect();
                self.emit_at(term, Instruction::Run(builtin, operands, None));
            }
            _ => unreachable!("only these are tests"),
        }
        self.release_all(&holds);
    }

    /// What follows a branching goal needs from it: no variable that first occurs later.
    fn needs_at_join(&self, goal: &Goal<'_>, after: After<'_>) -> Slots {
        let inside = with_slots(&Slots::new(), std::slice::from_ref(goal));
        let is_known = |&slot: &Slot| inside.contains(slot) || self.registers.home(slot).is_some();
        after.needs.ones().filter(is_known).collect()
    }

    fn disjunction(&mut self, left: &[Goal<'_>], right: &[Goal<'_>], after: After<'_>) -> bool {
        let (choice, saved) = self.try_else(right, after);
        let first = self.branch(left, after);
        self.land(choice);
        self.registers = self.registers.resumed(&saved);
        self.last_branch(right, first, after)
    }

    fn conditional(&mut self, it: &Conditional<'_>, after: After<'_>) -> bool {
        if it.condition.iter().all(Goal::is_test) {
            let before = self.registers.clone();
            let mut tests = Vec::new();
            for goal in &it.condition {
                self.test(goal);
                tests.push(self.code.len() - 1);
            }
            let first = self.branch(&it.then, after);
            tests.into_iter().for_each(|test| self.land(test));
            self.registers = before;
            return self.last_branch(&it.otherwise, first, after);
        }

        let commit = self.new_home(it.commit);
        self.code.push(Instruction::Height(commit));
        let (choice, saved) = self.try_else(&it.otherwise, after);
        if with_slots(&Slots::new(), &it.condition).contains(it.inside) {
            let inside = self.new_home(it.inside);
            self.code.push(Instruction::Height(inside));
        }
        let mut needs = with_slots(after.needs, &it.then);
        needs.grow_and_insert(it.commit);
        let mut first = None;
        if self.sequence(&it.condition, After { needs: &needs, is_end: false }) {
            let height =
                self.registers.home(it.commit).expect("the condition keeps what follows it");
            self.code.push(if it.soft {
                Instruction::SoftCut(height)
            } else {
                Instruction::Cut(height)
            });
            first = self.branch(&it.then, after);
        }
        self.land(choice);
        self.registers = self.registers.resumed(&saved);
        self.last_branch(&it.otherwise, first, after)
    }

    /// Pushes a choice point for `goals`. Gives its position, and the variables that it saves.
    fn try_else(&mut self, goals: &[Goal<'_>], after: After<'_>) -> (usize, Vec<Slot>) {
        let saved = self.registers.live(&with_slots(after.needs, goals));
        self.code.push(Instruction::Try(0, self.registers.homes(&saved)));
        (self.code.len() - 1, saved)
    }

    /// Compiles a branch. Gives the position of its jump to what follows, if it gets that far.
    fn branch(&mut self, goals: &[Goal<'_>], after: After<'_>) -> Option<usize> {
        self.sequence(goals, after).then(|| {
            // Every branch leaves the same variables in the same registers.
            let arguments: Vec<_> = (after.needs.ones())
                .map(|slot| self.registers.home(slot).map_or(Argument::Void, Argument::Value))
                .collect();
            self.code.push(Instruction::Jump(0, self.registers.moves(&arguments)));
            self.code.len() - 1
        })
    }

    fn last_branch(&mut self, goals: &[Goal<'_>], first: Option<usize>, after: After<'_>) -> bool {
        let last = self.branch(goals, after);
        if let Some(jump) = first {
            self.land(jump);
        }
        self.registers = self.registers.resumed(&after.needs.ones().collect::<Vec<_>>());
        first.or(last).is_some()
    }

    /// Makes the instruction at `from` skip to the next one that is emitted.
    fn land(&mut self, from: usize) {
        let distance = (self.code.len() - from - 1) as Skip;
        match &mut self.code[from] {
            Instruction::Jump(skip, _) | Instruction::Try(skip, _) => *skip = distance,
            Instruction::Compare(.., skip)
            | Instruction::Check(.., skip)
            | Instruction::Run(.., skip) => *skip = Some(distance),
            _ => unreachable!("only these skip"),
        }
    }

    /// Notes the clause's own height for its cuts, unless each comes before any call or choice.
    pub(super) fn entry_height(&mut self, goals: &[Goal<'_>], cut: Slot) {
        let is_inline = |goal: &&Goal<'_>| {
            !matches!(goal, Goal::Call(_) | Goal::MetaCall(_) | Goal::Or(..) | Goal::If(_))
        };
        let inline = goals.iter().take_while(is_inline).count();
        if with_slots(&Slots::new(), &goals[inline..]).contains(cut) {
            let register = self.new_home(cut);
            self.code.push(Instruction::EntryHeight(register));
        }
    }
}

fn with_slots(slots: &Slots, goals: &[Goal<'_>]) -> Slots {
    let mut slots = slots.clone();
    goals.iter().for_each(|goal| goal.add_slots(&mut slots));
    slots
}

/// A guess at the first call that `goals` make.
fn next_call<'t>(goals: &[Goal<'t>]) -> Option<Subterm<'t>> {
    goals.iter().find_map(|goal| match goal {
        Goal::Call(term) => Some(*term),
        Goal::Or(left, right) => next_call(left).or_else(|| next_call(right)),
        Goal::If(it) => {
            [&it.condition, &it.then, &it.otherwise].into_iter().find_map(|g| next_call(g))
        }
        _ => None,
    })
}

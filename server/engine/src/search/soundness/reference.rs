//! Prolog by the book: trees, a substitution, and recursion. It shares nothing with the machine.

use std::rc::Rc;

use tilelp_syntax::{ItemKind, NodeId, Shape, SourceFile, Span, Subterm, Term, TermBuilder};

/// How many goals and unifications it tries, which also bounds its stack.
const FUEL: usize = 600;

#[derive(Clone, PartialEq)]
enum Tree {
    Variable(usize),
    /// A name as it is printed, and arguments.
    Node(Rc<str>, Rc<[Tree]>),
}

/// How a search ended: by failing, by a cut to this level, or early.
#[derive(PartialEq)]
enum End {
    Failed,
    Cut(usize),
    Stopped,
}

type Then<'a> = &'a mut dyn FnMut(&mut Interpreter) -> End;

struct Interpreter {
    source: SourceFile,
    bindings: Vec<Option<Tree>>,
    /// Each is looked at again after every unification.
    constraints: Vec<Tree>,
    levels: usize,
    fuel: usize,
}

/// The first answers, as tuples of the named variables' values, and whether they are all.
pub(super) fn run(source: &SourceFile, goal: &Term, most: usize) -> (Vec<Term>, bool) {
    let work = || {
        let mut interpreter = Interpreter {
            source: source.clone(),
            bindings: Vec::new(),
            constraints: Vec::new(),
            levels: 0,
            fuel: FUEL,
        };
        let tree = interpreter.copy(goal);
        let named = (0..).zip(goal.variables()).filter(|(_, name)| *name != "_");
        let tuple = Tree::Node("t".into(), named.map(|(index, _)| Tree::Variable(index)).collect());
        let mut answers = Vec::new();
        let end = interpreter.opaque(&tree, &mut |it| {
            let mut builder = TermBuilder::default();
            let root = it.export(&tuple, &mut builder, &mut Vec::new());
            answers.push(builder.finish(root));
            if answers.len() < most { End::Failed } else { End::Stopped }
        });
        (answers, end == End::Failed)
    };
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

impl Interpreter {
    fn copy(&mut self, term: &Term) -> Tree {
        fn tree(term: Subterm<'_>, base: usize) -> Tree {
            match term.shape() {
                Shape::Variable(variable) => Tree::Variable(base + variable.index()),
                Shape::Compound(name, parts) => {
                    Tree::Node(name.into(), parts.iter().map(|it| tree(it, base)).collect())
                }
                _ => Tree::Node(term.to_string().into(), Rc::default()),
            }
        }
        let base = self.bindings.len();
        self.bindings.resize(base + term.variables().len(), None);
        tree(term.root(), base)
    }

    fn export(
        &self,
        tree: &Tree,
        builder: &mut TermBuilder,
        seen: &mut Vec<(usize, NodeId)>,
    ) -> NodeId {
        let span = Span::default();
        match self.apply(tree) {
            Tree::Variable(index) => {
                seen.iter().find(|it| it.0 == index).map(|it| it.1).unwrap_or_else(|| {
                    let (round, letter) =
                        (seen.len() / 26, char::from(b'A' + (seen.len() % 26) as u8));
                    let variable = builder
                        .declare(format!("_{letter}{}", round.to_string().trim_start_matches('0')));
                    seen.push((index, builder.variable(variable, span)));
                    seen[seen.len() - 1].1
                })
            }
            Tree::Node(name, parts) => match (&*name, parts.len()) {
                ("[]", 0) => builder.nil(span),
                ("1", 0) => builder.integer(1, span),
                (name, 0) if name != "t" => builder.atom(name, span),
                (name, _) => {
                    let parts: Vec<_> =
                        parts.iter().map(|it| self.export(it, builder, seen)).collect();
                    builder.compound(name, &parts, span)
                }
            },
        }
    }

    fn apply(&self, tree: &Tree) -> Tree {
        match tree {
            Tree::Variable(index) => {
                self.bindings[*index].as_ref().map_or(tree.clone(), |it| self.apply(it))
            }
            Tree::Node(name, parts) => {
                Tree::Node(name.clone(), parts.iter().map(|it| self.apply(it)).collect())
            }
        }
    }

    fn unify(&mut self, left: &Tree, right: &Tree) -> bool {
        fn occurs(variable: &Tree, tree: &Tree) -> bool {
            tree == variable
                || matches!(tree, Tree::Node(_, parts) if parts.iter().any(|it| occurs(variable, it)))
        }
        fn size(tree: &Tree) -> usize {
            if let Tree::Node(_, parts) = tree {
                1 + parts.iter().map(size).sum::<usize>()
            } else {
                1
            }
        }
        let (left, right) = (self.apply(left), self.apply(right));
        self.fuel = self.fuel.saturating_sub((size(&left) + size(&right)) / 16);
        match (&left, &right) {
            _ if left == right => true,
            (variable @ Tree::Variable(index), value)
            | (value, variable @ Tree::Variable(index)) => {
                self.bindings[*index] = Some(value.clone()).filter(|_| !occurs(variable, value));
                self.bindings[*index].is_some()
            }
            (Tree::Node(f, xs), Tree::Node(g, ys)) => {
                f == g
                    && xs.len() == ys.len()
                    && xs.iter().zip(ys.iter()).all(|(x, y)| self.unify(x, y))
            }
        }
    }

    /// Unifies, and gives whether the constraints still hold.
    fn tell(&mut self, left: &Tree, right: &Tree) -> bool {
        self.unify(left, right) && self.settle()
    }

    /// A goal that waits is only ever `=` or `dif`, so the order of waking does not matter.
    fn settle(&mut self) -> bool {
        let mut position = 0;
        while let Some(Tree::Node(name, parts)) = self.constraints.get(position).cloned() {
            let is_ready = match &*name {
                "dif" if self.apply(&parts[0]) == self.apply(&parts[1]) => return false,
                "=" if !self.unify(&parts[0], &parts[1]) => return false,
                "dif" => false,
                "=" => true,
                "freeze" => !matches!(self.apply(&parts[0]), Tree::Variable(_)),
                _ => self.holds(&parts[0]),
            };
            position += 1;
            if is_ready {
                self.constraints.remove(position - 1);
                self.constraints.extend((&*name != "=").then(|| parts[1].clone()));
                position = 0;
            }
        }
        true
    }

    /// Whether a condition of `when/2` holds.
    fn holds(&mut self, condition: &Tree) -> bool {
        fn is_ground(tree: &Tree) -> bool {
            matches!(tree, Tree::Node(_, parts) if parts.iter().all(is_ground))
        }
        let Tree::Node(name, parts) = self.apply(condition) else { panic!("no condition") };
        match (&*name, &*parts) {
            ("nonvar", [it]) => !matches!(it, Tree::Variable(_)),
            ("ground", [it]) => is_ground(it),
            ("?=", [a, b]) => a == b || !self.undoing(|it| it.unify(a, b)),
            (",", [a, b]) => self.holds(a) && self.holds(b),
            _ => parts.iter().any(|it| self.holds(it)),
        }
    }

    fn undoing<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.bindings.clone(), self.constraints.clone());
        let result = attempt(self);
        (self.bindings, self.constraints) = before;
        result
    }

    /// Runs `search` with a level of its own, at which cuts stop.
    fn with_level(&mut self, search: impl FnOnce(&mut Self, usize) -> End) -> End {
        self.levels += 1;
        let level = self.levels;
        Some(search(self, level)).filter(|end| *end != End::Cut(level)).unwrap_or(End::Failed)
    }

    fn opaque(&mut self, goal: &Tree, then: Then<'_>) -> End {
        self.with_level(|it, level| it.solve(goal, level, then))
    }

    fn solve(&mut self, goal: &Tree, level: usize, then: Then<'_>) -> End {
        let (Tree::Node(name, parts), Some(fuel)) = (goal, self.fuel.checked_sub(1)) else {
            return End::Stopped;
        };
        self.fuel = fuel;
        let mut test = |it: &mut Self, holds: bool| if holds { then(it) } else { End::Failed };
        match (&**name, &**parts) {
            ("!", []) => {
                Some(then(self)).filter(|end| *end != End::Failed).unwrap_or(End::Cut(level))
            }
            (",", [a, b]) => self.solve(a, level, &mut |it| it.solve(b, level, then)),
            (";", [Tree::Node(arrow, sides), otherwise]) if arrow.ends_with("->") => {
                let mut has_held = false;
                let end = self.with_level(|it, commit| {
                    it.opaque(&sides[0], &mut |it| {
                        has_held = true;
                        match it.solve(&sides[1], level, then) {
                            End::Failed if &**arrow == "->" => End::Cut(commit),
                            end => end,
                        }
                    })
                });
                if has_held || end != End::Failed {
                    end
                } else {
                    self.solve(otherwise, level, then)
                }
            }
            (";", [a, b]) => match self.solve(a, level, then) {
                End::Failed => self.solve(b, level, then),
                end => end,
            },
            ("\\+", [inner]) => match self.opaque(inner, &mut |_| End::Cut(0)) {
                End::Stopped => End::Stopped,
                end => test(self, end == End::Failed),
            },
            ("call", [inner]) => self.opaque(inner, then),
            ("=", [a, b]) => self.undoing(|it| if it.tell(a, b) { then(it) } else { End::Failed }),
            ("dif" | "freeze" | "when", _) => self.undoing(|it| {
                it.constraints.push(goal.clone());
                if it.settle() { then(it) } else { End::Failed }
            }),
            ("\\=", [a, b]) => {
                let unifies = self.undoing(|it| it.tell(a, b));
                test(self, !unifies)
            }
            ("==", [a, b]) => test(self, self.apply(a) == self.apply(b)),
            ("var", [a]) => test(self, matches!(self.apply(a), Tree::Variable(_))),
            _ => self.with_level(|it, level| it.resolve(goal, level, then)),
        }
    }

    fn resolve(&mut self, goal: &Tree, level: usize, then: Then<'_>) -> End {
        for item in self.source.clone().items() {
            let ItemKind::Clause(clause) = &item.kind else { panic!("not a clause: {item:?}") };
            let end = self.undoing(|it| match it.copy(&clause.term) {
                Tree::Node(neck, sides) if &*neck == ":-" && it.tell(&sides[0], goal) => {
                    it.solve(&sides[1], level, then)
                }
                fact if it.tell(&fact, goal) => then(it),
                _ => End::Failed,
            });
            if end != End::Failed {
                return end;
            }
        }
        End::Failed
    }
}

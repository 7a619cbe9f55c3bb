//! A naive search, bounded in depth and in steps, over programs with a few built-ins.
//!
//! It is generous: cut does nothing, and a search that meets its bound counts as failing, also
//! under a negation or in a condition. The approximation must cover all that it finds.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Tree {
    Variable(usize),
    Integer(usize),
    Apply(&'static str, Vec<Tree>),
}

/// The variables of a clause are numbered below this.
pub(super) const VARIABLES: usize = 3;

impl Tree {
    fn shifted(&self, by: usize) -> Self {
        match self {
            Self::Variable(index) => Self::Variable(index + by),
            Self::Integer(_) => self.clone(),
            Self::Apply(name, arguments) => {
                Self::Apply(name, arguments.iter().map(|tree| tree.shifted(by)).collect())
            }
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(index) => write!(f, "X{index}"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Apply(name, arguments) if arguments.is_empty() => f.write_str(name),
            Self::Apply(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(Self::to_string).collect();
                write!(f, "'{}'({})", name.replace('\\', "\\\\"), arguments.join(", "))
            }
        }
    }
}

pub(super) fn finds_answer(clauses: &[(Tree, Tree)], goal: &Tree) -> bool {
    (1..=6).any(|depth| {
        let mut search = Search { clauses, steps: 1000 };
        !search.solve(goal, Bindings(vec![None; VARIABLES]), depth).is_empty()
    })
}

#[derive(Clone)]
struct Bindings(Vec<Option<Tree>>);

impl Bindings {
    fn walk<'a>(&'a self, tree: &'a Tree) -> &'a Tree {
        match tree {
            Tree::Variable(index) => self.0[*index].as_ref().map_or(tree, |bound| self.walk(bound)),
            _ => tree,
        }
    }

    fn occurs(&self, variable: &Tree, tree: &Tree) -> bool {
        match self.walk(tree) {
            Tree::Apply(_, arguments) => arguments.iter().any(|tree| self.occurs(variable, tree)),
            leaf => leaf == variable,
        }
    }

    fn unify(mut self, left: &Tree, right: &Tree) -> Option<Self> {
        match (self.walk(left).clone(), self.walk(right).clone()) {
            (left, right) if left == right => Some(self),
            (Tree::Variable(index), tree) | (tree, Tree::Variable(index)) => {
                if self.occurs(&Tree::Variable(index), &tree) {
                    return None;
                }
                self.0[index] = Some(tree);
                Some(self)
            }
            (Tree::Apply(f, left), Tree::Apply(g, right)) if f == g => {
                left.iter().zip(&right).try_fold(self, |bindings, (l, r)| bindings.unify(l, r))
            }
            _ => None,
        }
    }
}

struct Search<'a> {
    clauses: &'a [(Tree, Tree)],
    steps: usize,
}

impl Search<'_> {
    fn solve(&mut self, goal: &Tree, bindings: Bindings, depth: usize) -> Vec<Bindings> {
        let (Tree::Apply(name, arguments), 1..) = (goal, self.steps) else { return Vec::new() };
        self.steps -= 1;
        let holds = match (*name, arguments.as_slice()) {
            ("true" | "!", []) => true,
            ("fail", []) => false,
            ("\\+", [goal]) => self.solve(goal, bindings.clone(), depth).is_empty(),
            ("\\=", [left, right]) => bindings.clone().unify(left, right).is_none(),
            ("var", [tree]) => matches!(bindings.walk(tree), Tree::Variable(_)),
            ("integer", [tree]) => matches!(bindings.walk(tree), Tree::Integer(_)),
            ("atom", [tree]) => matches!(bindings.walk(tree), Tree::Apply(_, a) if a.is_empty()),
            ("compound", [tree]) => {
                matches!(bindings.walk(tree), Tree::Apply(_, a) if !a.is_empty())
            }
            ("=", [left, right]) => return Vec::from_iter(bindings.unify(left, right)),
            ("succ", [from, to]) => {
                let &Tree::Integer(from) = bindings.walk(from) else { return Vec::new() };
                return Vec::from_iter(bindings.unify(to, &Tree::Integer(from + 1)));
            }
            ("," | "->", [first, second]) => {
                let firsts = self.solve(first, bindings, depth);
                return firsts.into_iter().flat_map(|b| self.solve(second, b, depth)).collect();
            }
            (";", branches) => {
                return branches
                    .iter()
                    .flat_map(|g| self.solve(g, bindings.clone(), depth))
                    .collect();
            }
            _ => return self.resolve(goal, &bindings, depth),
        };
        Vec::from_iter(holds.then_some(bindings))
    }

    fn resolve(&mut self, goal: &Tree, bindings: &Bindings, depth: usize) -> Vec<Bindings> {
        let first = bindings.0.len();
        let mut answers = Vec::new();
        for (head, body) in self.clauses.iter().filter(|_| depth > 0) {
            let mut bindings = bindings.clone();
            bindings.0.resize(first + VARIABLES, None);
            if let Some(bindings) = bindings.unify(&head.shifted(first), goal) {
                answers.extend(self.solve(&body.shifted(first), bindings, depth - 1));
            }
        }
        answers
    }
}

//! The arrows of the free cartesian category over a signature.
//! Bruni, Montanari and Rossi, "Algebraic theories".

use std::mem;
use std::sync::Arc;

use crate::{Error, Interface, MAX_DEPTH, MAX_SIZE, NodeId, Symbol, Tuple, TupleBuilder};

/// A well-sorted arrow, as it is written. Cloning is cheap.
///
/// `==` compares up to the axioms, under which `∧` is associative and has the unit `□`.
/// The wiring `γ`, `∇` and `!` is for terms only: no tile of a program moves, copies or drops a goal.
#[derive(Clone)]
pub struct Arrow(Arc<Inner>);

struct Inner {
    kind: Kind,
    source: Interface,
    target: Interface,
    size: usize,
    depth: usize,
}

enum Kind {
    Identity,
    Duplicator,
    Discharger,
    Symmetry(usize, usize),
    Symbol(Symbol),
    Sequence(Box<[Arrow]>),
    Parallel(Box<[Arrow]>),
    /// `∧ₙ`, which is short for this arrow.
    Conjunction(Arrow),
}

/// The outermost constructor of an [`Arrow`].
#[derive(Clone, Copy, Debug)]
pub enum Form<'a> {
    /// `idₙ`.
    Identity(usize),
    /// `∇ₙ`, from `x₁…xₙ` to `x₁…xₙ x₁…xₙ`.
    Duplicator(usize),
    /// `!ₙ`.
    Discharger(usize),
    /// `γₘ,ₙ`, which moves the first `m` wires after the other `n`.
    Symmetry(usize, usize),
    /// An operator of the signature.
    Symbol(&'a Symbol),
    /// Two or more arrows joined by `;`.
    Sequence(&'a [Arrow]),
    /// Two or more arrows joined by `⊗`.
    Parallel(&'a [Arrow]),
}

impl Arrow {
    /// An operator as an arrow.
    pub fn symbol(symbol: Symbol) -> Self {
        let (source, target) = (symbol.source().clone(), symbol.sort().into());
        Self::new(Kind::Symbol(symbol), source, target)
    }

    /// The identity of any interface.
    pub fn identity(interface: Interface) -> Self {
        Self::new(Kind::Identity, interface.clone(), interface)
    }

    /// `idₙ`, on terms.
    pub fn id(n: usize) -> Self {
        Self::identity(Interface::terms(n))
    }

    /// `∇ₙ`.
    pub fn dup(n: usize) -> Self {
        let kind = if n == 0 { Kind::Identity } else { Kind::Duplicator };
        Self::new(kind, Interface::terms(n), Interface::terms(2 * n))
    }

    /// `!ₙ`.
    pub fn drop(n: usize) -> Self {
        let kind = if n == 0 { Kind::Identity } else { Kind::Discharger };
        Self::new(kind, Interface::terms(n), Interface::default())
    }

    /// `γₘ,ₙ`.
    pub fn swap(m: usize, n: usize) -> Self {
        let kind = if m == 0 || n == 0 { Kind::Identity } else { Kind::Symmetry(m, n) };
        Self::new(kind, Interface::terms(m + n), Interface::terms(m + n))
    }

    /// `α ; β ; …`, read from left to right, without its identities. No arrows give `id₀`.
    ///
    /// # Errors
    /// If a target is not the next source, or the result passes a limit.
    pub fn seq(arrows: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let arrows: Vec<Self> = arrows.into_iter().collect();
        arrows.windows(2).try_for_each(|pair| pair[0].target().must_be(pair[1].source()))?;
        Self::sequence(&arrows).within_limits()
    }

    /// `α ⊗ β ⊗ …`, with neighbouring identities and dischargers merged. No arrows give `id₀`.
    ///
    /// # Errors
    /// If the result passes a limit.
    pub fn par(arrows: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        Self::parallel(&arrows.into_iter().collect::<Vec<_>>()).within_limits()
    }

    /// The wires that it takes: its variables.
    pub fn source(&self) -> &Interface {
        &self.0.source
    }

    /// The wires that it gives: one for each term of its tuple.
    pub fn target(&self) -> &Interface {
        &self.0.target
    }

    /// Its outermost constructor. `∧ₙ` appears as binary conjunctions, nested to the right.
    pub fn form(&self) -> Form<'_> {
        match &self.0.kind {
            Kind::Identity => Form::Identity(self.source().len()),
            Kind::Duplicator => Form::Duplicator(self.source().len()),
            Kind::Discharger => Form::Discharger(self.source().len()),
            Kind::Symmetry(m, n) => Form::Symmetry(*m, *n),
            Kind::Symbol(symbol) => Form::Symbol(symbol),
            Kind::Sequence(arrows) => Form::Sequence(arrows),
            Kind::Parallel(arrows) => Form::Parallel(arrows),
            Kind::Conjunction(expansion) => expansion.form(),
        }
    }

    /// The number of its parts: itself, and all that [`Arrow::form`] leads to.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Its normal form: the terms that it builds from its variables.
    pub fn tuple(&self) -> Tuple {
        let mut builder = TupleBuilder::over(self.source().clone());
        let variables: Vec<NodeId> = builder.variables().collect();
        let mut roots = Vec::new();
        self.evaluate(&variables, &mut roots, &mut builder);
        builder.extract(&roots)
    }

    fn evaluate(&self, input: &[NodeId], output: &mut Vec<NodeId>, builder: &mut TupleBuilder) {
        match self.form() {
            Form::Identity(_) => output.extend(input),
            Form::Duplicator(_) => output.extend(input.iter().chain(input)),
            Form::Discharger(_) => {}
            Form::Symmetry(m, _) => output.extend(input[m..].iter().chain(&input[..m])),
            Form::Symbol(symbol) => output.push(builder.push(symbol.clone(), input)),
            Form::Sequence(arrows) => {
                let mut wires = input.to_vec();
                for arrow in arrows {
                    arrow.evaluate(&mem::take(&mut wires), &mut wires, builder);
                }
                output.extend(wires);
            }
            Form::Parallel(arrows) => {
                let mut rest = input;
                for arrow in arrows {
                    let own;
                    (own, rest) = rest.split_at(arrow.source().len());
                    arrow.evaluate(own, output, builder);
                }
            }
        }
    }

    /// `∧ₙ`, for two goals or more.
    pub(crate) fn conjunction(goals: usize) -> Self {
        // Halving keeps the arrow shallow, while the conjunctions still nest to the right.
        fn expand(goals: usize, and: &Arrow) -> Arrow {
            if goals == 2 {
                return and.clone();
            }
            let waiting = (goals - 1) / 2;
            let first = [Arrow::identity(Interface::goals(waiting)), expand(goals - waiting, and)];
            Arrow::sequence(&[Arrow::parallel(&first), expand(waiting + 1, and)])
        }
        let expansion = expand(goals, &Self::symbol(Symbol::conjunction()));
        if goals == 2 {
            return expansion;
        }
        Self::new(Kind::Conjunction(expansion), Interface::goals(goals), Interface::goals(1))
    }

    pub(crate) fn is_long_conjunction(&self) -> bool {
        matches!(self.0.kind, Kind::Conjunction(_))
    }

    pub(crate) fn is_identity(&self) -> bool {
        matches!(self.0.kind, Kind::Identity)
    }

    /// The operands of its `;`, or else itself.
    pub(crate) fn layers(&self) -> &[Self] {
        if let Kind::Sequence(layers) = &self.0.kind { layers } else { std::slice::from_ref(self) }
    }

    /// The operands of its `⊗`, or else itself.
    pub(crate) fn factors(&self) -> &[Self] {
        if let Kind::Parallel(factors) = &self.0.kind {
            factors
        } else {
            std::slice::from_ref(self)
        }
    }

    /// [`Arrow::seq`], for arrows that are known to fit each other and the limits.
    pub(crate) fn sequence(arrows: &[Self]) -> Self {
        let (Some(first), Some(last)) = (arrows.first(), arrows.last()) else { return Self::id(0) };
        let layers = arrows.iter().flat_map(Self::layers).filter(|layer| !layer.is_identity());
        let layers: Box<[Self]> = layers.cloned().collect();
        match &*layers {
            [] => first.clone(),
            [only] => only.clone(),
            _ => Self::new(Kind::Sequence(layers), first.source().clone(), last.target().clone()),
        }
    }

    /// [`Arrow::par`], for arrows that are known to fit the limits.
    pub(crate) fn parallel(arrows: &[Self]) -> Self {
        let is_unit = |arrow: &Self| arrow.is_identity() && arrow.source().is_empty();
        let all: Vec<&Self> =
            arrows.iter().flat_map(Self::factors).filter(|a| !is_unit(a)).collect();
        let runs = all.chunk_by(|a, b| {
            matches!(
                (&a.0.kind, &b.0.kind),
                (Kind::Identity, Kind::Identity) | (Kind::Discharger, Kind::Discharger)
            )
        });
        let factors: Box<[Self]> = runs
            .map(|run| match run {
                [only] => (*only).clone(),
                _ if run[0].is_identity() => Self::identity(side_by_side(run, Self::source)),
                _ => Self::drop(side_by_side(run, Self::source).len()),
            })
            .collect();
        match &*factors {
            [] => Self::id(0),
            [only] => only.clone(),
            _ => {
                let source = side_by_side(&all, Self::source);
                Self::new(Kind::Parallel(factors), source, side_by_side(&all, Self::target))
            }
        }
    }

    fn new(kind: Kind, source: Interface, target: Interface) -> Self {
        let (size, depth) = match &kind {
            Kind::Sequence(parts) | Kind::Parallel(parts) => {
                parts.iter().fold((1_usize, 0), |(size, depth), part| {
                    (size.saturating_add(part.0.size), depth.max(part.0.depth + 1))
                })
            }
            Kind::Conjunction(expansion) => (expansion.0.size, expansion.0.depth),
            _ => (1, 0),
        };
        Self(Arc::new(Inner { kind, source, target, size, depth }))
    }

    fn within_limits(self) -> Result<Self, Error> {
        if self.0.size > MAX_SIZE {
            Err(Error::TooLarge)
        } else if self.0.depth > MAX_DEPTH {
            Err(Error::TooDeep)
        } else {
            Ok(self)
        }
    }
}

fn side_by_side(arrows: &[&Arrow], side: fn(&Arrow) -> &Interface) -> Interface {
    let mut interface = Interface::default();
    arrows.iter().for_each(|arrow| interface.append(side(arrow)));
    interface
}

impl PartialEq for Arrow {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.source() == other.source()
                && self.target() == other.target()
                && self.tuple() == other.tuple())
    }
}

impl Eq for Arrow {}

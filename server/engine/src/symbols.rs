//! Interned atoms and callees, shared by the successive versions of one program.

mod atoms;

use std::cmp;
use std::hash::Hash;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;
use tilelp_syntax::Indicator;

use atoms::Atoms;

/// An interned atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom(pub(crate) u32);

/// A name with an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Functor {
    pub(crate) name: Atom,
    pub(crate) arity: u32,
}

/// Whose code a name stands in, which decides what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    /// The program's definitions come before the built-in ones.
    User,
    /// The same, in a clause that a goal has asserted, whose names end with that goal.
    Asserted,
    /// Only built-in definitions count, and a name that starts with `$` is private.
    System,
}

/// A predicate as compiled code names it. Code holds no pointer to other code, so it outlives
/// edits to the predicates that it calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Callee(pub(crate) u32);

/// A clause's identity, which lasts while its text does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ClauseId(pub(crate) u32);

macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "numbers the constants")]
        enum Known { NIL, $($name),* }

        impl Atom {
            /// The empty list: no text names it.
            pub(crate) const NIL: Self = Self(Known::NIL as u32);
            $(pub(crate) const $name: Self = Self(Known::$name as u32);)*
        }

        const KNOWN: &[&str] = &[$($text),*];
    };
}

known_atoms! {
    LIST = "[|]",
    COMMA = ",",
    SEMICOLON = ";",
    BAR = "|",
    IF = "->",
    SOFT_IF = "*->",
    CUT = "!",
    NOT = "\\+",
    CALL = "call",
    FAIL = "fail",
    TRUE = "true",
    FALSE = "false",
    LESS = "<",
    EQUAL = "=",
    GREATER = ">",
    SLASH = "/",
    ERROR = "error",
    NECK = ":-",
    COLON = ":",
    MINUS = "-",
    ATOM = "atom",
    CODES = "codes",
    CHARS = "chars",
    PHRASE = "phrase",
    RUN_BODY = "$run_body",
    META_CALL = "$call",
    META_AND = "$and",
    META_OR = "$or",
    META_IF = "$if",
    META_SOFT_IF = "$soft_if",
    META_CUT = "$cut",
    TABLED = "$tabled",
    PORT = "$port",
    AT = "$at",
    TUPLE = "$tuple",
    ATTRIBUTES = "$attributes",
    SUSPENSION = "$suspension",
    CONSTRAINED = "$constrained",
    WAKE = "$wake",
    BUILT_IN = "$built_in",
    CANNOT_UNIFY = "$cannot_unify",
    DIFFER = "$differ",
    TELL = "$tell",
    TOKENS_CHANGED = "$tokens_changed",
    WAITING = "$waiting",
    RECONSIDER = "$reconsider",
    SETTLE = "$settle",
    CONSUME = "consume",
    THOROUGH = "thorough",
    DIF = "dif",
    F = "f",
}

impl Atom {
    pub(crate) const fn with_arity(self, arity: usize) -> Functor {
        Functor { name: self, arity: arity as u32 }
    }
}

impl Functor {
    /// Whether it is that of a [`Control`](crate::control::Control) construct.
    pub(crate) fn is_control(self) -> bool {
        matches!(
            (self.name, self.arity),
            (Atom::COMMA | Atom::SEMICOLON | Atom::BAR | Atom::IF | Atom::SOFT_IF, 2)
                | (Atom::NOT, 1)
                | (Atom::CUT, 0)
        )
    }
}

pub(crate) struct Symbols {
    atoms: RwLock<Atoms>,
    /// The texts of the first atoms, and the atom of each ASCII character: these need no lock.
    first: Box<[SmolStr]>,
    characters: [Atom; 128],
    callees: Interner<(Scope, Functor)>,
    clauses: AtomicU32,
}

impl Symbols {
    pub(crate) fn new() -> Self {
        let mut atoms = Atoms::default();
        atoms.lasting("[]", true);
        for text in KNOWN {
            atoms.lasting(text, text.starts_with('$'));
        }
        let characters = std::array::from_fn(|code| {
            atoms.lasting(char::from(code as u8).encode_utf8(&mut [0; 4]), false)
        });
        Self {
            first: (0..atoms.len() as u32).map(|it| atoms.text(Atom(it)).clone()).collect(),
            characters,
            atoms: RwLock::new(atoms),
            callees: Interner::new(),
            clauses: AtomicU32::new(0),
        }
    }

    pub(crate) fn atom(&self, text: &str, scope: Scope) -> Atom {
        let mut atoms = self.atoms_mut();
        match scope {
            Scope::Asserted => atoms.intern(text, false),
            _ => atoms.lasting(text, scope == Scope::System && text.starts_with('$')),
        }
    }

    fn atoms(&self) -> RwLockReadGuard<'_, Atoms> {
        self.atoms.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn atoms_mut(&self) -> RwLockWriteGuard<'_, Atoms> {
        self.atoms.write().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn text(&self, atom: Atom) -> SmolStr {
        match self.first.get(atom.0 as usize) {
            Some(text) => text.clone(),
            None => self.atoms().text(atom).clone(),
        }
    }

    /// The standard order. The empty list has the text of the atom '[]', and is not that atom.
    pub(crate) fn order(&self, left: Atom, right: Atom) -> cmp::Ordering {
        let atoms = self.atoms();
        atoms.text(left).cmp(atoms.text(right)).then(left.0.cmp(&right.0))
    }

    pub(crate) fn is_private(&self, atom: Atom) -> bool {
        self.atoms().is_private(atom)
    }

    pub(crate) fn indicator(&self, functor: Functor) -> Indicator {
        Indicator::new(self.text(functor.name), functor.arity as usize)
    }

    pub(crate) fn callee(&self, scope: Scope, functor: Functor) -> Callee {
        let scope = if scope == Scope::Asserted { Scope::User } else { scope };
        Callee(self.callees.intern((scope, functor)))
    }

    pub(crate) fn called(&self, callee: Callee) -> (Scope, Functor) {
        self.callees.get(callee.0)
    }

    pub(crate) fn new_clause(&self) -> ClauseId {
        ClauseId(self.clauses.fetch_add(1, Ordering::Relaxed))
    }
}

/// The atoms that the searches of one request have made, which are freed when it is dropped.
///
/// A request that tries edits runs several programs, and not all need share their symbols.
#[derive(Default)]
pub(crate) struct Lease(Mutex<Vec<(Arc<Symbols>, FixedBitSet)>>);

impl Lease {
    /// The public atom with this text, and whether the lease has grown by it.
    pub(crate) fn atom(&self, symbols: &Arc<Symbols>, text: &str) -> (Atom, bool) {
        if let &[character] = text.as_bytes() {
            return (symbols.characters[usize::from(character)], false);
        }
        let mut tables = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let at = tables.iter().rposition(|it| Arc::ptr_eq(&it.0, symbols)).unwrap_or_else(|| {
            tables.push((Arc::clone(symbols), FixedBitSet::new()));
            tables.len() - 1
        });
        let held = &mut tables[at].1;
        let mut atoms = symbols.atoms_mut();
        let atom = atoms.intern(text, false);
        let index = atom.0 as usize;
        let is_new = !held.contains(index) && atoms.lease(atom);
        if is_new {
            held.grow((index + 1).next_power_of_two());
            held.insert(index);
        }
        (atom, is_new)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        for (symbols, held) in self.0.get_mut().unwrap_or_else(PoisonError::into_inner) {
            symbols.atoms_mut().release(held.ones().map(|index| Atom(index as u32)));
        }
    }
}

impl std::fmt::Debug for Lease {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lease").finish_non_exhaustive()
    }
}

/// The set only grows, so it is sound even after a panic under its lock.
struct Interner<T>(RwLock<IndexSet<T, FxBuildHasher>>);

impl<T: Clone + Eq + Hash> Interner<T> {
    fn new() -> Self {
        Self(RwLock::default())
    }

    fn intern(&self, value: T) -> u32 {
        self.0.write().unwrap_or_else(PoisonError::into_inner).insert_full(value).0 as u32
    }

    fn get(&self, index: u32) -> T {
        self.0.read().unwrap_or_else(PoisonError::into_inner)[index as usize].clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_atom_goes_with_its_last_lease_unless_a_source_names_it() {
        let symbols = Arc::new(Symbols::new());
        let count = || symbols.atoms().len();
        let (before, first, second) = (count(), Lease::default(), Lease::default());
        let [shared, named, _] = ["shared", "named", "own"].map(|it| first.atom(&symbols, it).0);
        assert_eq!(second.atom(&symbols, "shared"), (shared, true));
        assert_eq!(symbols.atom("named", Scope::User), named);
        drop(first);
        assert_eq!((count(), symbols.text(shared)), (before + 2, "shared".into()));
        drop(second);
        assert_eq!((count(), symbols.text(named)), (before + 1, "named".into()));
    }

    #[test]
    fn a_lease_gives_each_atom_back_to_its_own_table() {
        let ([first, second], lease) =
            ([(); 2].map(|()| Arc::new(Symbols::new())), Lease::default());
        let counts = || [&first, &second].map(|it| it.atoms().len());
        let before = counts();
        for (symbols, text) in [(&first, "one"), (&second, "two"), (&second, "three")] {
            assert!(lease.atom(symbols, text).1, "{text}");
        }
        drop(lease);
        assert_eq!(counts(), before);
    }

    #[test]
    fn the_room_for_atoms_goes_with_them() {
        let (symbols, lease) = (Arc::new(Symbols::new()), Lease::default());
        for number in 0..10_000 {
            let text = format!("atom{number}");
            assert_eq!(lease.atom(&symbols, &text).0, symbols.atom(&text, Scope::Asserted));
        }
        drop(lease);
        assert!(symbols.atoms().capacity() < 1000);
    }
}

//! A term in one word.

use crate::symbols::{Atom, Functor};

/// A payload of 60 bits, a flag, and a [`Tag`].
///
/// The flag lets unification skip the occurs check. On a variable it means *loose*: no structure
/// holds the variable, so it occurs in nothing. On a structure it means *ground*: nothing occurs
/// in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    /// The address of a variable, which holds itself while it is unbound.
    Variable,
    /// The address of a head, which its tail follows.
    List,
    /// The address of a [`Tag::Functor`], which its arguments follow.
    Structure,
    /// The address of a [`Tag::Header`].
    Boxed,
    Integer,
    Atom,
    Functor,
    /// The kind and length of the raw words that follow.
    Header,
}

/// What the raw words of a box mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoxKind {
    Float,
    Positive,
    Negative,
    String,
}

const FLAG: u64 = 8;
const SHIFT: u32 = 4;

impl Cell {
    pub(crate) const NIL: Self = Self::atom(Atom::NIL);
    pub(crate) const TRUE: Self = Self::atom(Atom::TRUE);
    /// The key of every list cell.
    pub(crate) const LIST: Self = Self::functor(Atom::LIST.with_arity(2));

    #[inline(always)]
    const fn new(tag: Tag, payload: u64) -> Self {
        Self(payload << SHIFT | tag as u64)
    }

    #[inline(always)]
    pub(crate) const fn pointer(tag: Tag, address: usize) -> Self {
        Self::new(tag, address as u64)
    }

    #[inline(always)]
    pub(crate) const fn variable(address: usize) -> Self {
        Self::pointer(Tag::Variable, address)
    }

    pub(crate) const fn atom(atom: Atom) -> Self {
        Self::new(Tag::Atom, atom.0 as u64)
    }

    pub(crate) const fn functor(functor: Functor) -> Self {
        Self::new(Tag::Functor, (functor.arity as u64) << 32 | functor.name.0 as u64)
    }

    /// The integer, if it fits in a cell.
    #[inline(always)]
    pub(crate) const fn integer(value: i64) -> Option<Self> {
        let cell = Self::new(Tag::Integer, value as u64);
        if cell.as_integer() == value { Some(cell) } else { None }
    }

    /// An index or a count, as an integer.
    pub(crate) const fn count(value: usize) -> Self {
        Self::new(Tag::Integer, value as u64)
    }

    /// The height of one of the machine's stacks. It is flagged, so that tabling can tell when a
    /// continuation would mean nothing at another height.
    #[inline(always)]
    pub(crate) const fn height(value: usize) -> Self {
        Self::count(value).flagged()
    }

    pub(crate) const fn header(kind: BoxKind, words: usize) -> Self {
        Self::new(Tag::Header, (words as u64) << 2 | kind as u64)
    }

    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn tag(self) -> Tag {
        match self.0 & 7 {
            0 => Tag::Variable,
            1 => Tag::List,
            2 => Tag::Structure,
            3 => Tag::Boxed,
            4 => Tag::Integer,
            5 => Tag::Atom,
            6 => Tag::Functor,
            _ => Tag::Header,
        }
    }

    #[inline(always)]
    pub(crate) const fn is_variable(self) -> bool {
        matches!(self.tag(), Tag::Variable)
    }

    #[inline(always)]
    pub(crate) const fn is_integer(self) -> bool {
        matches!(self.tag(), Tag::Integer)
    }

    #[inline(always)]
    pub(crate) const fn is_compound(self) -> bool {
        matches!(self.tag(), Tag::List | Tag::Structure)
    }

    #[inline(always)]
    pub(crate) const fn is_pointer(self) -> bool {
        matches!(self.tag(), Tag::Variable | Tag::List | Tag::Structure | Tag::Boxed)
    }

    pub(crate) const fn is_height(self) -> bool {
        self.is_integer() && self.is_flagged()
    }

    /// Whether it is compound and not known to be ground.
    #[inline(always)]
    pub(crate) const fn may_hold_variables(self) -> bool {
        matches!(self.0 & (FLAG | 7), 1 | 2)
    }

    #[inline(always)]
    pub(crate) const fn is_flagged(self) -> bool {
        self.0 & FLAG != 0
    }

    #[inline(always)]
    pub(crate) const fn flagged(self) -> Self {
        Self(self.0 | FLAG)
    }

    pub(crate) const fn unflagged(self) -> Self {
        Self(self.0 & !FLAG)
    }

    #[inline(always)]
    pub(crate) const fn flagged_if(self, condition: bool) -> Self {
        Self(self.0 | (condition as u64 * FLAG))
    }

    /// The address in a pointer, or the value of a count or a height.
    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        (self.0 >> SHIFT) as usize
    }

    /// The same pointer, with its flag, to another address.
    #[inline(always)]
    pub(crate) const fn moved_to(self, address: usize) -> Self {
        Self((address as u64) << SHIFT | self.0 & (FLAG | 7))
    }

    #[inline(always)]
    pub(crate) const fn as_integer(self) -> i64 {
        self.0 as i64 >> SHIFT
    }

    /// An atom as a functor of arity 0, or a functor.
    #[inline(always)]
    pub(crate) const fn as_functor(self) -> Functor {
        Functor { name: Atom((self.0 >> SHIFT) as u32), arity: (self.0 >> (SHIFT + 32)) as u32 }
    }

    pub(crate) const fn as_header(self) -> (BoxKind, usize) {
        let kind = match self.index() & 3 {
            0 => BoxKind::Float,
            1 => BoxKind::Positive,
            2 => BoxKind::Negative,
            _ => BoxKind::String,
        };
        (kind, self.index() >> 2)
    }
}

//! ISO's error terms: how the machine raises them, and how they are told to people.

use tilelp_syntax::{Operators, Printer, Shape, Span, Subterm};

use crate::machine::Machine;
use crate::store::Cell;
use crate::symbols::{Atom, Functor, Scope};
use crate::{Stop, Thrown};

/// Why the machine cannot go on with the present goal.
#[derive(Debug)]
pub(crate) enum Interrupt {
    /// A ball, which `catch/3` may catch.
    Throw(Cell),
    /// The end of the search, which nothing can catch.
    Stop(Box<Stop>),
}

impl From<Stop> for Interrupt {
    fn from(stop: Stop) -> Self {
        Self::Stop(Box::new(stop))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Error<'a> {
    Instantiation,
    Type(&'a str, Cell),
    Domain(&'a str, Cell),
    Evaluation(&'a str),
    Representation(&'a str),
    Existence(&'a str, Cell),
    Permission(&'a str, &'a str, Cell),
    Syntax(&'a str),
    Format(&'a str),
    /// A directive's letter, and an argument that does not suit it.
    FormatArgument(&'a str, Cell),
    UnknownProcedure(Functor),
    PrivateProcedure(Functor),
}

impl Machine<'_> {
    #[cold]
    pub(crate) fn raise(&mut self, error: Error<'_>) -> Interrupt {
        let symbols = self.symbols();
        let atom = |text| symbols.atom(text, Scope::User);
        let word = |text| Cell::atom(atom(text));
        let formal = match error {
            Error::Instantiation => word("instantiation_error"),
            Error::Type(wanted, found) => {
                self.store.compound(atom("type_error"), &[word(wanted), found])
            }
            Error::Domain(wanted, found) => {
                self.store.compound(atom("domain_error"), &[word(wanted), found])
            }
            Error::Evaluation(what) => self.store.compound(atom("evaluation_error"), &[word(what)]),
            Error::Representation(what) => {
                self.store.compound(atom("representation_error"), &[word(what)])
            }
            Error::Existence(sort, found) => {
                self.store.compound(atom("existence_error"), &[word(sort), found])
            }
            Error::Permission(action, sort, found) => {
                self.store.compound(atom("permission_error"), &[word(action), word(sort), found])
            }
            Error::Syntax(what) => self.store.compound(atom("syntax_error"), &[word(what)]),
            Error::FormatArgument(letter, found) => {
                self.store.compound(atom("format_argument_type"), &[word(letter), found])
            }
            Error::Format(what) => self.store.compound(atom("format"), &[word(what)]),
            Error::UnknownProcedure(functor) => {
                let arguments = [word("procedure"), self.indicator_term(functor)];
                self.store.compound(atom("existence_error"), &arguments)
            }
            Error::PrivateProcedure(functor) => {
                let arguments =
                    [word("access"), word("private_procedure"), self.indicator_term(functor)];
                self.store.compound(atom("permission_error"), &arguments)
            }
        };
        let context = self.store.skeleton(atom("context").with_arity(2));
        Interrupt::Throw(self.store.compound(Atom::ERROR, &[formal, context]))
    }

    /// The error for an argument that is not `wanted`, or not yet anything.
    #[cold]
    pub(crate) fn reject(&mut self, wanted: &str, found: Cell) -> Interrupt {
        let unbound = self.store.resolve(found).is_variable();
        self.raise(if unbound { Error::Instantiation } else { Error::Type(wanted, found) })
    }

    pub(crate) fn indicator_term(&mut self, functor: Functor) -> Cell {
        let arguments = [Cell::atom(functor.name), Cell::count(functor.arity as usize)];
        self.store.compound(Atom::SLASH, &arguments)
    }
}

/// Puts an uncaught ball in plain words.
pub(crate) fn describe(ball: Subterm<'_>, operators: &Operators, place: Option<Span>) -> Thrown {
    let printer = Printer::new(operators).spaced().limit(200);
    let show = |term| printer.print(term);
    let words = |term| show(term).replace('_', " ");
    let Some((formal, (kind, arguments))) =
        ball.matches("error").and_then(|[formal, _]| Some((formal, formal.callable()?)))
    else {
        let message = format!("nothing catches the exception {}", show(ball));
        return Thrown { kind: "unhandled_exception".into(), message, place };
    };
    let message = match (kind, &*arguments.iter().collect::<Vec<_>>()) {
        ("instantiation_error", []) => "a variable is still unbound where a value is needed".into(),
        ("type_error", &[wanted, found]) if is_atom(wanted, "evaluable") => {
            match found.matches("/") {
                Some([_, arity]) if !matches!(arity.shape(), Shape::Integer(0)) => {
                    format!("{} is not an arithmetic function", show(found))
                }
                named => format!("{} is not a number", show(named.map_or(found, |[name, _]| name))),
            }
        }
        ("type_error", &[wanted, found]) if is_atom(wanted, "[]") => {
            format!("{} is not a number", show(found))
        }
        ("type_error" | "domain_error", &[wanted, found]) => {
            format!("expected {}, but found {}", words(wanted), show(found))
        }
        ("existence_error", &[sort, found]) if is_atom(sort, "procedure") => {
            format!("{} is not defined", show(found))
        }
        ("existence_error", &[sort, found]) if is_atom(sort, "matching_rule") => {
            format!("no rule matches {}", show(found))
        }
        ("syntax_error", &[what]) => format!("the text cannot be read: {}", words(what)),
        ("format", &[what]) => format!("format: {}", printer.unquoted().print(what)),
        ("format_argument_type", &[letter, found]) => {
            format!("format: ~{} cannot write {}", words(letter), show(found))
        }
        ("assertion_error", &[_, goal]) => {
            format!("the assertion {} fails", show(goal.unqualified()))
        }
        ("uninstantiation_error", &[found]) => {
            format!("expected a variable, but found {}", show(found))
        }
        ("existence_error", &[sort, found]) => format!("no {} {}", words(sort), show(found)),
        ("evaluation_error", &[what]) if is_atom(what, "zero_divisor") => "division by zero".into(),
        ("evaluation_error", &[what]) => format!("arithmetic has no result: {}", words(what)),
        ("permission_error", &[action, sort, found]) => {
            format!("no permission to {} {} {}", words(action), words(sort), show(found))
        }
        _ => show(formal),
    };
    Thrown { kind: kind.into(), message, place }
}

fn is_atom(term: Subterm<'_>, text: &str) -> bool {
    term.matches::<0>(text).is_some()
}

//! The tile that each clause denotes, and the basis for a file's symbols.

mod decomposition;
mod encoding;

use tilelp_engine::{
    Denotation, Signature, denote, predicate_of, tile_name, translate_grammar_rule, with_body,
};
use tilelp_syntax::{
    Clause, Indicator, ItemKind, Located, Neck, Operators, Printer, Span, Subterm, Term,
};
use tilelp_tiles::{Arrow, Tile};

pub use decomposition::{Decomposition, Decompositions};
use encoding::Roles;
pub use encoding::{Encoded, StoreTile};

use crate::Snapshot;
use crate::answer::VALUE_BYTES;
use crate::printing::conjunction;

/// The tiles of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TileSystem {
    /// One for each clause, in the order of the text.
    pub clauses: Vec<ClauseTile>,
    /// The basic tiles for the function symbols in them, by name.
    pub basis: Vec<(String, Borders)>,
}

/// A clause as a tile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClauseTile {
    /// The name that `% @tile` gives it, or else `c` and its number among the clauses.
    pub name: String,
    /// The line on which the clause starts.
    pub line: usize,
    /// The predicate that it is a clause of.
    pub predicate: Indicator,
    /// The clause's variables, by first occurrence.
    pub variables: Vec<String>,
    /// Its borders, or why it has none. The final arrow is the whole body, without any guard.
    pub borders: Result<Borders, String>,
    /// What it asks and tells, if anything.
    pub encoded: Option<Encoded>,
    /// As many decompositions of its head as were asked for.
    pub decompositions: Decompositions,
    /// Where its head, the head's arguments and its body are.
    pub(crate) parts: [Span; 3],
    pub(crate) head: String,
    pub(crate) body: Option<String>,
    /// The control constructs and built-in predicates in its body.
    pub(crate) opaque: Vec<String>,
}

/// The four sides of a tile.
#[derive(Clone, Debug)]
pub struct Borders {
    /// The top: what is rewritten.
    pub initial: Border,
    /// The left: what it needs from its context.
    pub trigger: Border,
    /// The right: the substitution that it makes.
    pub effect: Border,
    /// The bottom: what is left.
    pub r#final: Border,
}

/// One side of a tile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Border {
    /// The term on each wire that the arrow gives.
    pub terms: Vec<String>,
    /// The arrow.
    pub arrow: Arrow,
    /// The constraints that stand beside it.
    pub constraints: Vec<String>,
}

impl Border {
    fn new(terms: Vec<String>, arrow: Arrow) -> Self {
        Self { terms, arrow, constraints: Vec::new() }
    }

    /// `text`, or the pair of that and its constraints.
    pub(crate) fn beside(&self, text: impl std::fmt::Display) -> String {
        match self.constraints.join(" ; ") {
            none if none.is_empty() => text.to_string(),
            constraints => format!("({text}, {constraints})"),
        }
    }
}

impl ClauseTile {
    /// The borders that people see.
    pub(crate) fn drawn(&self) -> Result<&Borders, &String> {
        self.encoded.as_ref().map_or(self.borders.as_ref(), |it| Ok(&it.borders))
    }
}

/// How terms are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// As `writeq` does, for tools.
    Exact,
    /// With spaces, and cut to a few lines.
    Readable,
}

impl Style {
    pub(crate) fn printer(self, operators: &Operators) -> Printer<'_> {
        match self {
            Self::Exact => Printer::new(operators),
            Self::Readable => Printer::new(operators).spaced(),
        }
        .limit(self.limit())
    }

    fn limit(self) -> usize {
        match self {
            Self::Exact => VALUE_BYTES,
            Self::Readable => 320,
        }
    }
}

impl Borders {
    fn new(tile: &Tile, [initial, trigger, effect, r#final]: [Vec<String>; 4]) -> Self {
        let border = |arrow: &Arrow, terms| Border::new(terms, arrow.clone());
        Self {
            initial: border(tile.initial(), initial),
            trigger: border(tile.trigger(), trigger),
            effect: border(tile.effect(), effect),
            r#final: border(tile.r#final(), r#final),
        }
    }
}

impl Snapshot {
    /// Every tile of the file, each with up to so many `decompositions` of its head.
    pub fn tiles(&self, style: Style, decompositions: usize) -> TileSystem {
        let mut signature = Signature::default();
        let items = self.source().items();
        let clauses =
            items.filter_map(|it| self.clause_tile(it, style, decompositions, &mut signature));
        let clauses = clauses.collect();

        let printer = style.printer(self.source().operators());
        let terms = |arrow: &Arrow| {
            let terms = signature.terms(&arrow.tuple(), |index| format!("X{}", index + 1).into());
            terms.iter().map(|it| printer.print(it)).collect()
        };
        let basis = tilelp_tiles::basis(signature.symbols()).into_iter().map(|basic| {
            let tile = basic.tile();
            (basic.to_string(), Borders::new(&tile, tile.borders().map(terms)))
        });
        TileSystem { clauses, basis: basis.collect() }
    }

    /// The tile of one item, if it is a clause.
    pub(crate) fn tile(&self, item: Located<'_>, style: Style) -> Option<ClauseTile> {
        self.clause_tile(item, style, 0, &mut Signature::default())
    }

    /// Each clause, with the name of its tile.
    pub(crate) fn tile_names(&self) -> impl Iterator<Item = (Located<'_>, String)> {
        let clauses = self.source().items().filter_map(|item| match &item.item.kind {
            ItemKind::Clause(clause) => Some((item, clause)),
            _ => None,
        });
        clauses.zip(1..).map(|((item, clause), number)| (item, tile_name(clause, number)))
    }

    pub(crate) fn clause_tile(
        &self,
        item: Located<'_>,
        style: Style,
        decompositions: usize,
        signature: &mut Signature,
    ) -> Option<ClauseTile> {
        let ItemKind::Clause(clause) = &item.kind else { return None };
        // A grammar rule has the tile of the plain clause that it stands for.
        let guarded = self.program().guarded(item).map(|it| with_body(clause, &[it.body]));
        let plain =
            guarded.or_else(|| translate_grammar_rule(clause)).map(|it| rewritten(clause, it));
        let clause = plain.as_ref().unwrap_or(clause);
        let mut tile = self.plain_tile(item, clause, style, decompositions, signature)?;
        if let Some(Roles { encoding, guard, tell, others }) =
            Roles::of(self.program(), item, clause)
        {
            let rest = rewritten(clause, with_body(clause, &others));
            let rest = self.plain_tile(item, &rest, style, 0, signature)?;
            let printer = style.printer(&item.operators).priority(999);
            let printed =
                [guard, tell].map(|all| all.iter().map(|&it| printer.print(it)).collect());
            if let (Ok(whole), Ok(borders)) = (&mut tile.borders, rest.borders) {
                let encoded = Encoded::new(encoding, printed, borders);
                encoded.mark(whole);
                (tile.encoded, tile.body, tile.opaque) =
                    (Some(encoded), rest.body.filter(|_| !others.is_empty()), rest.opaque);
            }
        }
        Some(tile)
    }

    /// The tile of a clause that stands for an item, with its constraints as goals like any other.
    fn plain_tile(
        &self,
        item: Located<'_>,
        clause: &Clause,
        style: Style,
        decompositions: usize,
        signature: &mut Signature,
    ) -> Option<ClauseTile> {
        let number = self.source().clauses_before(item.index) + 1;
        let Denotation { head, guard, rule, opaque, .. } =
            denote(self.program(), clause, number, signature);
        let (printer, variables) = (style.printer(&item.operators), clause.term.variables());
        let argument = printer.priority(999);
        let tile = rule
            .as_ref()
            .map_err(Clone::clone)
            .and_then(|it| it.tile().map_err(|it| it.to_string()));
        let borders = tile.map(|tile| {
            let call = signature.terms(&tile.initial().tuple(), |_| "_".into());
            let initial = call.iter().map(|it| printer.print(it)).collect();
            let effect = head.arguments().iter().map(|it| argument.print(it)).collect();
            let goals = |goals: Option<Subterm<'_>>| {
                conjunction(
                    goals.into_iter().flat_map(|it| it.operands(",")),
                    printer,
                    style.limit(),
                )
            };
            let r#final = match clause.neck() {
                Neck::SingleSided => format!("{} => {}", goals(guard), goals(clause.body())),
                _ => goals(clause.body()),
            };
            Borders::new(&tile, [initial, vec!["_".into()], effect, vec![r#final]])
        });
        let decompose =
            |rule| decomposition::of(rule, decompositions, variables, signature, (style, argument));
        Some(ClauseTile {
            name: tile_name(clause, number),
            line: self.document().line(item.place(item.span).start),
            predicate: predicate_of(clause).or_else(|| head.indicator())?,
            variables: variables.iter().map(ToString::to_string).collect(),
            decompositions: rule.as_ref().map(decompose).unwrap_or_default(),
            parts: parts(item),
            head: printer.print(head),
            body: clause.body().map(|body| printer.print(body)),
            opaque,
            borders,
            encoded: None,
        })
    }
}

fn rewritten(clause: &Clause, term: Term) -> Clause {
    let mut plain = clause.clone();
    plain.term = term;
    plain
}

/// Where a clause's head, the head's arguments and its body are. The full stop of a fact stands
/// for its body.
pub(crate) fn parts(item: Located<'_>) -> [Span; 3] {
    let ItemKind::Clause(clause) = &item.kind else { return [item.place(item.span); 3] };
    let head = clause.subject().unqualified();
    let arguments = head.arguments().iter().map(Subterm::span).reduce(Span::cover);
    let stop = Span::new(item.span.end.saturating_sub(1), item.span.end);
    let spans =
        [head.span(), arguments.unwrap_or(head.span()), clause.body().map_or(stop, Subterm::span)];
    spans.map(|span| item.place(span))
}

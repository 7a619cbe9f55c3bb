//! Checks a claim about a border, written as an arrow or as terms, up to the axioms.

use std::cell::LazyCell;
use std::str::FromStr;

use rustc_hash::FxHashSet;
use tilelp_syntax::{BorderClaim, Operators, Printer, Shape, Span, Term, read_term};
use tilelp_tiles::{Symbol, parse_arrow};

use super::Claim;
use crate::diagnostics::tile_claim;
use crate::wording::shorten;
use crate::{Border, Borders, PinStatus, Snapshot, Style};

/// The most characters of an arrow or of terms in a message.
const QUOTED: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Side {
    Initial,
    Trigger,
    Effect,
    Final,
}

/// A claim about a border, checked.
pub(crate) struct BorderCheck {
    name: String,
    /// What is marked if it fails.
    pub(super) span: Span,
    /// The index of the clause among the items.
    pub(super) clause: usize,
    status: PinStatus,
    /// What to write there in its place.
    pub(super) correction: Option<String>,
}

impl BorderCheck {
    pub(super) fn claim(&self, snapshot: &Snapshot) -> Claim {
        let place = snapshot.document().place(self.span);
        let diagnostic = match &self.status {
            PinStatus::Failed(message) => Some(tile_claim::error(place.clone(), message)),
            _ => None,
        };
        Claim { name: self.name.clone(), place, status: self.status.clone(), diagnostic }
    }
}

impl Snapshot {
    /// Every claim about a border, in order.
    pub(super) fn border_checks(&self) -> &[BorderCheck] {
        self.cached_border_checks().get_or_init(|| {
            let everywhere = LazyCell::new(|| {
                let tiles = self.tiles(Style::Readable, 0).clauses.into_iter();
                tiles.filter_map(|it| it.borders.ok()).flat_map(|it| symbols(&it)).collect()
            });
            let mut checks = Vec::new();
            for annotation in self.annotations().tiles.iter().filter(|it| !it.claims.is_empty()) {
                let Some(item) = annotation.clause.map(|it| self.source().get(it)) else { continue };
                let Some(tile) = self.tile(item, Style::Exact) else { continue };
                checks.extend(annotation.claims.iter().map(|&BorderClaim { border, value, .. }| {
                    let [word, text] = [border, value].map(|it| self.document().slice(it));
                    let mut check = BorderCheck {
                        name: format!("{word} of {}", tile.name),
                        span: value,
                        clause: item.index,
                        status: PinStatus::Passed,
                        correction: None,
                    };
                    match (Side::from_str(&word), &tile.borders) {
                        (Err(_), _) => {
                            check.span = border;
                            check.status = PinStatus::Failed(format!(
                                "a tile has no {word}: its borders are initial, trigger, effect and final"
                            ));
                        }
                        (_, Err(why)) => check.status = PinStatus::Unknown(why.clone()),
                        (Ok(side), Ok(borders)) => {
                            let truth = Truth { side, borders, operators: &item.operators };
                            if !truth.is_spelled(&text) && !truth.is_arrow(&text, &everywhere) {
                                let message = truth.objection(&check.name, &text, &everywhere);
                                check.status = PinStatus::Failed(message);
                                check.correction = truth.spelling(truth.looks_like_terms(&text));
                            }
                        }
                    }
                    check
                }));
            }
            checks
        })
    }
}

fn symbols(Borders { initial, effect, r#final, .. }: &Borders) -> FxHashSet<Symbol> {
    let tuples = [initial, effect, r#final].map(|it| it.arrow.tuple());
    tuples.iter().flat_map(|it| it.symbols().cloned()).collect()
}

/// One border as it is, with terms in the exact style.
pub(super) struct Truth<'a> {
    pub(super) side: Side,
    pub(super) borders: &'a Borders,
    pub(super) operators: &'a Operators,
}

impl Truth<'_> {
    /// A way to write it that reads back as itself.
    pub(super) fn spelling(&self, prefers_terms: bool) -> Option<String> {
        let arrow = &self.border().arrow;
        let mut spellings = [arrow.ascii().to_string(), arrow.to_string(), self.terms()];
        spellings.rotate_right(usize::from(prefers_terms));
        spellings.into_iter().find(|it| self.is_spelled(it))
    }

    fn border(&self) -> &Border {
        match self.side {
            Side::Initial => &self.borders.initial,
            Side::Trigger => &self.borders.trigger,
            Side::Effect => &self.borders.effect,
            Side::Final => &self.borders.r#final,
        }
    }

    fn terms(&self) -> String {
        match (self.side, self.border().terms.join(", ")) {
            (Side::Trigger, _) => "none".into(),
            (Side::Effect, terms) => format!("⟨{terms}⟩"),
            (_, terms) => terms,
        }
    }

    fn is_spelled(&self, text: &str) -> bool {
        self.is_arrow(text, &symbols(self.borders)) || self.is_terms(text)
    }

    fn is_arrow(&self, text: &str, symbols: &FxHashSet<Symbol>) -> bool {
        let arrow = &self.border().arrow;
        parse_arrow(text, symbols, arrow.target()).is_ok_and(|all| all.contains(arrow))
    }

    fn is_terms(&self, text: &str) -> bool {
        if self.side == Side::Trigger {
            return matches!(text, "none" | "none needed" | "_");
        }
        let normal = |text: &str| self.read(text).map(|term| self.normal_form(&term));
        normal(text).is_some_and(|claimed| Some(claimed) == normal(&self.terms()))
    }

    fn looks_like_terms(&self, text: &str) -> bool {
        text.starts_with('⟨') || self.read(text).is_some_and(|it| !it.variables().is_empty())
    }

    fn read(&self, text: &str) -> Option<Term> {
        let text = if self.side == Side::Effect {
            let within = |open, close| text.strip_prefix(open)?.strip_suffix(close);
            // The first argument lets the tuple be empty.
            match within('⟨', '⟩').or_else(|| within('<', '>')).unwrap_or(text).trim() {
                "" => "tuple(0)".into(),
                terms => format!("tuple(0, {terms})"),
            }
        } else {
            text.replace('∧', ",").replace('□', "true")
        };
        read_term(&text, self.operators).ok()
    }

    /// A text for each subgoal, as `∧` is associative and `□` is its unit.
    fn normal_form(&self, term: &Term) -> Vec<String> {
        let (root, printer) = (term.root(), Printer::new(self.operators));
        let is_open = root.arguments().iter().all(|it| matches!(it.shape(), Shape::Variable(_)));
        if self.side == Side::Initial && is_open && term.variables().len() == root.arguments().len()
        {
            return root.indicator().iter().map(ToString::to_string).collect();
        }
        let (mut goals, mut pending) = (Vec::new(), vec![root]);
        while let Some(goal) = pending.pop() {
            match goal.matches(",") {
                Some([first, second]) => pending.extend([second, first]),
                None if matches!(goal.shape(), Shape::Atom("true")) => {}
                None => goals.push(printer.print(goal)),
            }
        }
        goals
    }

    fn objection(&self, subject: &str, text: &str, symbols: &FxHashSet<Symbol>) -> String {
        let arrow = &self.border().arrow;
        let [spelled, terms] = [arrow.to_string(), self.terms()].map(|it| shorten(&it, QUOTED));
        let lead = match self.side {
            Side::Trigger => format!("the {subject} is {spelled}"),
            _ => format!("the {subject} is {spelled}, or {terms} as terms"),
        };
        let claimed = match parse_arrow(text, symbols, arrow.target()) {
            _ if text.is_empty() => return format!("{lead}, but nothing is claimed"),
            Ok(readings) => readings.into_iter().next(),
            Err(_) if self.looks_like_terms(text) => None,
            Err(error) => return format!("{lead}\nThe claim is no such arrow: {error}."),
        };
        let Some(claimed) = claimed else {
            return format!("{lead}, not {}", shorten(text, QUOTED));
        };
        let [ours, theirs] = [arrow, &claimed]
            .map(|it| format!("{} from {}", shorten(&it.tuple().to_string(), QUOTED), it.source()));
        format!(
            "{lead}, not {}\nThe tile has {ours}, and the claim is {theirs}.",
            shorten(text, QUOTED)
        )
    }
}

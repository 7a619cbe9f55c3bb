//! The forms that tools read, as `docs/cli.md` gives them. They may gain fields, and never lose one.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use tilelp_ide::{Composition, Countermodel, Form, Label, Pasting, Solution, Verdict};

/// An object whose keys keep their order.
pub(crate) struct Object<V>(pub(crate) Vec<(String, V)>);

impl<V: Serialize> Serialize for Object<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// JSON as text. A causal forest nests too deep for a serializer, which recurses.
pub(crate) struct Written(pub(crate) String);

impl Written {
    pub(crate) fn of(value: &impl Serialize) -> serde_json::Result<Self> {
        serde_json::to_string(value).map(Self)
    }

    pub(crate) fn array(items: Vec<Self>) -> Self {
        Self(format!("[{}]", items.into_iter().map(|it| it.0).collect::<Vec<_>>().join(",")))
    }

    /// The keys are plain words.
    pub(crate) fn object(fields: impl IntoIterator<Item = (&'static str, Self)>) -> Self {
        let fields = fields.into_iter().map(|(key, Self(value))| format!("\"{key}\":{value}"));
        Self(format!("{{{}}}", fields.collect::<Vec<_>>().join(",")))
    }
}

#[derive(Serialize)]
pub(crate) struct Goal {
    goal: String,
    line: Option<usize>,
    verdict: &'static str,
    method: String,
    complete: bool,
    answers: Vec<Answer>,
    output: String,
    error: Option<Error>,
    explanation: Option<String>,
    model: Option<Model>,
    stopped: Option<String>,
}

#[derive(Serialize)]
struct Answer {
    bindings: Object<String>,
    constraints: Vec<String>,
    satisfiable: Option<bool>,
    method: String,
    cut: bool,
}

#[derive(Serialize)]
struct Error {
    kind: String,
    message: String,
}

#[derive(Serialize)]
struct Model {
    size: usize,
    functions: Object<Vec<u8>>,
}

impl From<&Solution> for Goal {
    fn from(solution: &Solution) -> Self {
        Self {
            goal: solution.goal().text(),
            line: solution.goal().line(),
            verdict: match solution.verdict() {
                Verdict::Answers => "answers",
                Verdict::NoAnswer => "no-answer",
                Verdict::Error => "error",
                Verdict::Unknown => "unknown",
            },
            method: solution.method().to_string(),
            complete: solution.is_complete(),
            answers: solution.answers().iter().map(Answer::from).collect(),
            output: solution.output().into(),
            error: solution.error().map(|thrown| Error {
                kind: thrown.kind.to_string(),
                message: thrown.message.clone(),
            }),
            explanation: solution.explanation(),
            model: solution.countermodel().map(Model::from),
            stopped: solution.stop(),
        }
    }
}

impl From<&tilelp_ide::Answer> for Answer {
    fn from(answer: &tilelp_ide::Answer) -> Self {
        let bindings: Vec<_> = answer.bindings().collect();
        let constraints = answer.constraints();
        Self {
            cut: bindings.iter().map(|(_, value)| value).chain(&constraints).any(|it| it.cut),
            bindings: Object(bindings.into_iter().map(|(k, v)| (k.into(), v.text)).collect()),
            constraints: constraints.into_iter().map(|it| it.text).collect(),
            satisfiable: answer.is_satisfiable().then_some(true),
            method: answer.method().to_string(),
        }
    }
}

impl From<&Countermodel> for Model {
    fn from(model: &Countermodel) -> Self {
        let functions = model.functions().map(|(symbol, table)| (symbol.to_string(), table.into()));
        Self { size: model.size(), functions: Object(functions.collect()) }
    }
}

#[derive(Serialize)]
pub(crate) struct Diagnostic {
    #[serde(flatten)]
    place: Place,
    severity: String,
    code: String,
    message: String,
    related: Vec<Related>,
}

#[derive(Serialize)]
struct Related {
    #[serde(flatten)]
    place: Place,
    message: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Place {
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl From<&tilelp_ide::Diagnostic> for Diagnostic {
    fn from(diagnostic: &tilelp_ide::Diagnostic) -> Self {
        let related = diagnostic.related.iter();
        Self {
            place: (&diagnostic.place).into(),
            severity: diagnostic.severity.to_string(),
            code: diagnostic.code.to_string(),
            message: diagnostic.message.clone(),
            related: related
                .map(|it| Related { place: (&it.place).into(), message: it.message.clone() })
                .collect(),
        }
    }
}

impl From<&tilelp_ide::Place> for Place {
    fn from(tilelp_ide::Place { document, span, .. }: &tilelp_ide::Place) -> Self {
        Self {
            file: document.name().into(),
            line: document.line(span.start),
            column: document.column(span.start),
            end_line: document.line(span.end),
            end_column: document.column(span.end),
        }
    }
}

pub(crate) fn diagnostics(diagnostics: &[tilelp_ide::Diagnostic]) -> Vec<Diagnostic> {
    diagnostics.iter().map(Diagnostic::from).collect()
}

#[derive(Serialize)]
pub(crate) struct Borders<'a> {
    initial: Border<'a>,
    trigger: Border<'a>,
    effect: Border<'a>,
    r#final: Border<'a>,
}

#[derive(Serialize)]
pub(crate) struct Border<'a> {
    terms: &'a [String],
    text: String,
    arrow: Arrow<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    constraints: &'a [String],
}

impl<'a> From<&'a tilelp_ide::Border> for Border<'a> {
    fn from(tilelp_ide::Border { terms, arrow, constraints, .. }: &'a tilelp_ide::Border) -> Self {
        Self { terms, text: arrow.to_string(), arrow: Arrow(arrow), constraints }
    }
}

impl<'a> From<&'a tilelp_ide::Borders> for Borders<'a> {
    fn from(borders: &'a tilelp_ide::Borders) -> Self {
        Self {
            initial: (&borders.initial).into(),
            trigger: (&borders.trigger).into(),
            effect: (&borders.effect).into(),
            r#final: (&borders.r#final).into(),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Tile<'a> {
    initial: Arrow<'a>,
    trigger: Arrow<'a>,
    effect: Arrow<'a>,
    r#final: Arrow<'a>,
}

impl<'a> From<&'a tilelp_ide::Tile> for Tile<'a> {
    fn from(tile: &'a tilelp_ide::Tile) -> Self {
        let [initial, trigger, effect, r#final] = tile.borders().map(Arrow);
        Self { initial, trigger, effect, r#final }
    }
}

#[derive(Serialize)]
struct Cell<'a> {
    cell: String,
    #[serde(flatten)]
    tile: Tile<'a>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    opaque: bool,
}

pub(crate) struct Proof<'a>(pub(crate) &'a tilelp_ide::Proof);

impl Serialize for Proof<'_> {
    // Pastings have a bounded depth, so this may recurse.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.form() {
            Pasting::Cell(label, tile) => {
                let opaque = matches!(label, Label::Opaque(_));
                Cell { cell: label.to_string(), tile: tile.into(), opaque }.serialize(serializer)
            }
            Pasting::Composite(how, parts) => {
                let key = match how {
                    Composition::Horizontal => "horizontal",
                    Composition::Vertical => "vertical",
                    Composition::Parallel => "parallel",
                };
                serializer.collect_map([(key, parts.iter().map(Proof).collect::<Vec<_>>())])
            }
        }
    }
}

pub(crate) struct Arrow<'a>(pub(crate) &'a tilelp_ide::Arrow);

impl Serialize for Arrow<'_> {
    // Arrows have a bounded depth, so this may recurse.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let all = |arrows| <[_]>::iter(arrows).map(Arrow).collect::<Vec<_>>();
        match self.0.form() {
            Form::Identity(wires) => map.serialize_entry("id", &wires),
            Form::Duplicator(wires) => map.serialize_entry("dup", &wires),
            Form::Discharger(wires) => map.serialize_entry("drop", &wires),
            Form::Symmetry(first, second) => map.serialize_entry("swap", &[first, second]),
            Form::Sequence(arrows) => map.serialize_entry("seq", &all(arrows)),
            Form::Parallel(arrows) => map.serialize_entry("par", &all(arrows)),
            Form::Symbol(symbol) => {
                // Arrows show the list constructor without the quotes that a term needs.
                let name = if symbol.name() == "[|]" { "'[|]'" } else { symbol.name() };
                map.serialize_entry("op", name)?;
                map.serialize_entry("arity", &symbol.arity())
            }
        }?;
        map.end()
    }
}

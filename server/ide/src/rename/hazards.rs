//! The places that have a predicate's name and are not its occurrences. Some must change with it,
//! and some make it unsafe to rename.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use tilelp_engine::{Definition, Usage};
use tilelp_syntax::{
    ItemKind, LIST, LexemeClass, Located, Operators, Role, Shape, Span, Subterm, lexemes, quote,
};
use tilelp_tiles::is_reserved;

use super::RenameError;
use super::predicate::{Renaming, spelling};
use crate::Occurrence;
use crate::occurrences::{EVERYWHERE, File, Passage};
use crate::variables::{pinned, without_pin_marks};

type Spot<'a> = (File<'a>, Span);

/// What the programs do with the old name.
pub(super) struct Survey<'a> {
    renaming: &'a Renaming<'a>,
    /// The names that are to be rewritten, by their document.
    renamed: FxHashMap<&'a str, FxHashMap<Span, &'a Occurrence>>,
    files: Vec<File<'a>>,
    /// The first occurrence that is written as an operator.
    operation: Option<Spot<'a>>,
    /// The first place that a change of the operator's name would break.
    other_operation: Option<Spot<'a>>,
    /// The name in each `op/3`.
    declarations: Vec<Spot<'a>>,
}

/// In one program: the first data that may be the predicate's goal, and the first place that may
/// call any data.
#[derive(Default)]
struct Exposure<'a> {
    data: Option<Spot<'a>>,
    reflection: Option<Spot<'a>>,
}

impl<'a> Survey<'a> {
    /// Fails if the name may stand for the predicate anywhere but in `found`.
    pub(super) fn of(
        renaming: &'a Renaming<'a>,
        found: &[(File<'a>, &'a Occurrence)],
    ) -> Result<Self, RenameError> {
        let mut renamed = FxHashMap::<_, FxHashMap<_, _>>::default();
        for &(file, occurrence) in found {
            renamed.entry(file.document().name()).or_default().insert(occurrence.name, occurrence);
        }
        let (files, declarations) = Default::default();
        let mut survey =
            Self { renaming, renamed, files, operation: None, other_operation: None, declarations };
        for program in renaming.programs.iter().filter(|it| !it.sought.is_empty()) {
            let mut exposure = Exposure::default();
            for file in program.snapshot.files() {
                survey.file(file, &mut exposure)?;
            }
            if let Exposure { data: Some(data), reflection: Some(reflection) } = exposure {
                return Err(survey.may_be_called(data, reflection));
            }
        }
        Ok(survey)
    }

    fn old(&self) -> &'a str {
        &self.renaming.old.name
    }

    fn name(&self) -> String {
        quote(self.old()).into()
    }

    fn at(&self, (file, span): Spot<'_>) -> String {
        self.renaming.at(file, span.start)
    }

    fn occurrence(&self, (file, span): Spot<'_>) -> Option<&'a Occurrence> {
        self.renamed.get(file.document().name())?.get(&span).copied()
    }

    fn may_be_called(&self, data: Spot<'_>, caller: Spot<'_>) -> RenameError {
        let (name, predicate) = (self.name(), self.renaming.old.to_string());
        RenameError::MayBeCalled { name, at: self.at(data), predicate, called_at: self.at(caller) }
    }

    fn file(&mut self, file: File<'a>, exposure: &mut Exposure<'a>) -> Result<(), RenameError> {
        self.files.push(file);
        let (loadings, mut read) = (file.namespaces(), Vec::new());
        for passage in file.passages(EVERYWHERE) {
            read.extend((!passage.is_guess).then(|| passage.place(passage.term.root())));
            for namespaces in &loadings {
                self.passage(file, &passage, &passage.mentions(namespaces), exposure)?;
            }
        }
        read.sort_unstable();
        for item in file.member.source.items() {
            if let ItemKind::Broken(_) = item.kind {
                self.broken(file, item, &read)?;
            }
            if let Some(shown) =
                pinned(item).and_then(|it| self.names_in(file, it).first().copied())
            {
                exposure.data.get_or_insert((file, shown));
                self.other_operation.get_or_insert((file, shown));
            }
        }
        Ok(())
    }

    fn passage(
        &mut self,
        file: File<'a>,
        passage: &Passage<'_>,
        mentions: &tilelp_engine::Mentions<'_>,
        exposure: &mut Exposure<'a>,
    ) -> Result<(), RenameError> {
        let spot = |term| (file, passage.name_span(term).unwrap_or(passage.place(term)));
        exposure.reflection = exposure.reflection.or(mentions.reflection.map(spot));
        let is_named = |term: Subterm<'_>, name: &str| matches!(term.shape(), Shape::Atom(it) | Shape::Compound(it, _) | Shape::String(it) if it == name);
        let new = &self.renaming.new.name;
        // As an operator, the new name would be read otherwise where it is an operand.
        let operand =
            passage.term.nodes().find(|&it| it.arguments().is_empty() && is_named(it, new));
        self.other_operation = self.other_operation.or(operand.map(spot));
        let named: Vec<_> = passage.term.nodes().filter(|&it| is_named(it, self.old())).collect();
        if named.is_empty() {
            return Ok(());
        }

        let declared = passage.term.nodes().filter_map(|it| it.matches("op"));
        let declared = declared
            .flat_map(|[_, _, names]| names.unqualified().operands(LIST).map(Subterm::unqualified));
        let declared: Vec<_> = declared.filter(|&it| is_named(it, self.old())).collect();
        self.declarations.extend(declared.iter().map(|&it| spot(it)));

        let modules =
            passage.term.nodes().filter_map(|it| it.matches(":")).map(|[module, _]| module);
        let inert =
            mentions.inert.iter().flat_map(|it| it.descendants()).chain(modules).chain(declared);
        let settled: FxHashSet<_> =
            mentions.found.iter().map(|it| it.named).chain(inert).map(Subterm::id).collect();
        let opaque: FxHashSet<_> =
            mentions.opaque.iter().flat_map(|it| it.descendants()).map(Subterm::id).collect();
        for term in named {
            if passage.is_operation(term) {
                let is_renamed = self.occurrence(spot(term)).is_some();
                (if is_renamed { &mut self.operation } else { &mut self.other_operation })
                    .get_or_insert(spot(term));
            }
            if settled.contains(&term.id()) || term.arguments().len() > self.renaming.old.arity {
                continue;
            }
            if self.relates_tokens(file, passage) {
                return Err(RenameError::RelatedToken {
                    name: self.name(),
                    at: self.at(spot(term)),
                });
            }
            if opaque.contains(&term.id()) {
                return Err(self.may_be_called(spot(term), spot(term)));
            }
            exposure.data.get_or_insert(spot(term));
        }
        Ok(())
    }

    /// Whether the predicate is a token, and the passage says what tokens entail or exclude.
    fn relates_tokens(&self, file: File<'_>, passage: &Passage<'_>) -> bool {
        let mut goals = passage.term.root().operands(",").filter_map(Subterm::callable);
        goals.any(|(name, _)| matches!(name, "entails" | "inconsistent"))
            && file.snapshot.program().definition(&self.renaming.old) == Definition::Token
    }

    /// Fails if the name is in a part of a broken item that is none of those `read`.
    fn broken(&self, file: File<'a>, item: Located<'_>, read: &[Span]) -> Result<(), RenameError> {
        let text = file.document().slice(item.place(item.span));
        let is_directive = matches!(&item.kind, ItemKind::Broken(it) if it.role == Role::Directive);
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        let unread = lexemes(&text).into_iter().find(|lexeme| {
            let (written, span) = (&text[lexeme.span.range()], item.place(lexeme.span));
            // A quote or a comment that is not closed swallows the goals after it.
            let swallows = lexeme.class == LexemeClass::Invalid
                || written.starts_with("/*") && !written.ends_with("*/");
            let has_name = lexeme.name(&text).as_deref() == Some(self.old())
                || swallows && written.split(|it| !is_word(it)).any(|it| it == self.old());
            let around = read[..read.partition_point(|it| it.start <= span.start)].last();
            // The entries of a declaration mean nothing by themselves.
            let is_stray = is_directive && self.occurrence((file, span)).is_none();
            has_name && (is_stray || around.is_none_or(|it| it.end < span.end))
        });
        unread.map_or(Ok(()), |it| {
            Err(RenameError::Unreadable {
                name: self.name(),
                at: self.at((file, item.place(it.span))),
            })
        })
    }

    /// Where the old name is in a claim or in pinned answers.
    fn names_in(&self, file: File<'_>, span: Span) -> Vec<Span> {
        let text = without_pin_marks(&file.document().slice(span));
        let names = lexemes(&text)
            .into_iter()
            .filter(|it| it.name(&text) == Some(Cow::Borrowed(self.old())));
        names.map(|it| it.span.shifted(span.start)).collect()
    }

    /// What must change besides the occurrences: the predicate's operator, and the claims about tiles.
    pub(super) fn further_edits(&self) -> Result<Vec<(File<'a>, Span, String)>, RenameError> {
        let (new, mut edits) = (&self.renaming.new.name, Vec::new());
        if let Some(operation) = self.operation {
            // A file without an occurrence may give the operator to programs that were not searched.
            let is_apart =
                |(file, _): &Spot<'_>| !self.renamed.contains_key(file.document().name());
            let is_foreign = self.declarations.is_empty()
                || self.declarations.iter().any(is_apart)
                || Operators::default().contains(self.old());
            if let Some(spot) = self.other_operation.or(is_foreign.then_some(operation)) {
                return Err(RenameError::SharedOperator { name: self.name(), at: self.at(spot) });
            }
            edits.extend(self.declarations.iter().map(|&(file, span)| (file, span, spelling(new))));
        }
        let in_claims = if is_reserved(new) && quote(new) == **new {
            format!("'{new}'")
        } else {
            spelling(new)
        };
        for &file in self.files.iter().filter(|it| self.renamed.contains_key(it.document().name()))
        {
            edits.extend(
                self.claimed(file)?.into_iter().map(|span| (file, span, in_claims.clone())),
            );
        }
        Ok(edits)
    }

    /// The predicate's names in the claims about initial and final configurations.
    fn claimed(&self, file: File<'a>) -> Result<Vec<Span>, RenameError> {
        let (document, mut spans) = (file.document(), Vec::new());
        for tile in file.annotations().tiles.iter().filter(|it| !it.claims.is_empty()) {
            let Some(item) = tile.clause.map(|it| file.member.source.get(it)) else { continue };
            let uses: Vec<_> = self
                .names_in(file, item.place(item.span))
                .into_iter()
                .map(|it| (it, self.occurrence((file, it))))
                .collect();
            let body = match &item.kind {
                ItemKind::Clause(clause) => item.place(clause.head().span()).end,
                _ => item.offset,
            };
            let in_body =
                || uses.iter().filter(|(span, _)| span.start >= body).map(|(_, it)| it.is_some());
            for claim in &tile.claims {
                let names = self.names_in(file, claim.value);
                let applies = match &*document.slice(claim.border) {
                    "initial" => uses
                        .iter()
                        .any(|(_, it)| it.is_some_and(|it| it.usage == Usage::Definition)),
                    "final" if in_body().all(|it| it) => in_body().next().is_some(),
                    "final" if in_body().any(|it| it) && !names.is_empty() => {
                        return Err(RenameError::AmbiguousClaim {
                            name: self.name(),
                            at: self.at((file, claim.value)),
                        });
                    }
                    _ => false,
                };
                spans.extend(names.into_iter().filter(|_| applies));
            }
        }
        Ok(spans)
    }
}

//! Where predicates are named. Navigation, renaming and highlighting all start from here.

pub(crate) mod documentation;

use std::borrow::Cow;

use tilelp_engine::{Mentions, Namespace, Namespaces, PredicateId, Reading, Usage};
use tilelp_syntax::{ItemKind, Located, Role, Span, Subterm, Term, fragments};

use crate::annotations::split_claim;
use crate::workspace::Member;
use crate::{Document, Snapshot};

/// A span that touches all of any file.
pub(crate) const EVERYWHERE: Span = Span::new(0, u32::MAX);

/// A place where a predicate is named.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The predicate.
    pub predicate: PredicateId,
    /// What is done with it.
    pub usage: Usage,
    /// The name alone, with its quotes.
    pub name: Span,
    /// The head, the goal or the `name/arity`.
    pub span: Span,
    /// The index of the item that holds it; there is none in an annotation or a PlDoc comment.
    pub item: Option<usize>,
    /// Whether it is in a goal whose brackets are not closed, so that it may be meant otherwise.
    pub is_guess: bool,
}

/// One of the files of a program. Its spans count from its own start.
#[derive(Clone, Copy)]
pub(crate) struct File<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) member: &'a Member,
}

/// Some text of a file that reads as a term: an item, a part of a broken one, or a side of a claim.
pub(crate) struct Passage<'a> {
    pub(crate) term: Cow<'a, Term>,
    pub(crate) text: Cow<'a, str>,
    /// Where the text starts, from which the term's spans count.
    pub(crate) offset: u32,
    /// The item that it is, or that it stands before.
    position: usize,
    is_claim: bool,
    reading: Reading,
    pub(crate) is_guess: bool,
}

impl Snapshot {
    /// The occurrences in the document whose names touch `span`, in order.
    pub fn occurrences(&self, span: Span) -> Vec<Occurrence> {
        self.main_file().occurrences(span)
    }

    /// The occurrence whose name the cursor touches, or else whose `name/arity` it does.
    pub fn occurrence_at(&self, offset: u32) -> Option<Occurrence> {
        let near = self.main_file().occurrences_around(Span::new(offset, offset));
        // Between two names, the cursor is on the one that it starts.
        let on_name =
            near.iter().filter(|it| it.name.touches(offset)).max_by_key(|it| it.name.start);
        let is_indicator = |it: &&Occurrence| {
            matches!(it.usage, Usage::Declaration | Usage::Export | Usage::Import)
        };
        let around = || near.iter().filter(is_indicator).find(|it| it.span.touches(offset));
        on_name.or_else(around).cloned()
    }

    /// The document that was read.
    pub(crate) fn main_file(&self) -> File<'_> {
        File { snapshot: self, member: &self.members().all[0] }
    }

    /// The document, and then the files that it loads.
    pub(crate) fn files(&self) -> impl Iterator<Item = File<'_>> {
        self.members().all.iter().map(|member| File { snapshot: self, member })
    }
}

impl<'a> File<'a> {
    pub(crate) fn document(self) -> &'a Document {
        &self.member.document
    }

    /// The occurrences whose names touch `span`, in order. In a file that several modules include,
    /// a name has one for each predicate that it stands for.
    pub(crate) fn occurrences(self, span: Span) -> Vec<Occurrence> {
        let mut found = self.occurrences_around(span);
        found.retain(|it| it.name.start <= span.end && span.start <= it.name.end);
        found
    }

    fn occurrences_around(self, span: Span) -> Vec<Occurrence> {
        let (mut found, loadings) = (Vec::new(), self.namespaces());
        for passage in self.passages(span) {
            for namespaces in &loadings {
                let mentions = passage.mentions(namespaces).found.into_iter();
                found.extend(mentions.filter_map(|it| {
                    Some(Occurrence {
                        predicate: it.predicate,
                        usage: it.usage,
                        name: passage.name_span(it.named)?,
                        span: passage.place(it.whole),
                        item: (!passage.is_claim).then_some(passage.position),
                        is_guess: passage.is_guess,
                    })
                }));
            }
        }
        for namespaces in &loadings {
            found.extend(documentation::heads(self, span, namespaces));
        }
        found.sort_by_key(|it| it.name);
        found.dedup();
        found
    }

    /// Its namespaces, for each module that it is loaded into.
    pub(crate) fn namespaces(self) -> Vec<Namespaces<'a>> {
        self.snapshot.program().namespaces(self.member.offset)
    }

    /// The passages that touch `span`, and perhaps a few more.
    pub(crate) fn passages(self, span: Span) -> impl Iterator<Item = Passage<'a>> {
        let items = self.member.source.items_around(span);
        items.flat_map(move |item| self.passages_of(item)).chain(self.claims(span))
    }

    fn passages_of(self, item: Located<'a>) -> Vec<Passage<'a>> {
        let text = self.member.document.slice(item.place(item.span));
        let (term, reading) = match &item.item.kind {
            ItemKind::Clause(clause) => (&clause.term, Reading::Clause),
            ItemKind::Directive(term) => (term, Reading::Goal),
            ItemKind::Goal(goal) => (&goal.term, Reading::Goal),
            ItemKind::Broken(broken) => return salvage(item, &broken.role, &text),
            _ => return Vec::new(),
        };
        vec![Passage::new(Cow::Borrowed(term), text, item.offset, item.index, reading)]
    }

    /// The goals of each `% @equiv` that touches `span`.
    fn claims(self, span: Span) -> Vec<Passage<'a>> {
        let Member { document, source, .. } = self.member;
        let annotations = self.annotations();
        let claims = annotations.equivalences.iter().map(|it| it.claim);
        let sides =
            claims.filter(|it| it.start <= span.end && span.start <= it.end).filter_map(|claim| {
                let text = document.slice(claim);
                let position = source.items_around(claim).last().map_or(0, |it| it.index);
                let read = |start: usize, end: usize| {
                    let (side, offset) = (&text[start..end], claim.start + start as u32);
                    let term = Cow::Owned(source.read_term(side).map_err(drop)?);
                    let passage =
                        Passage::new(term, side.to_owned().into(), offset, position, Reading::Goal);
                    Ok::<_, ()>(Passage { is_claim: true, ..passage })
                };
                split_claim(&text, read).ok()
            });
        sides.flat_map(|(sides, _)| sides).collect()
    }

    /// The text between the items around `span`, where it is more than a line's end, and the index of
    /// the item after each piece.
    pub(crate) fn gaps(self, span: Span) -> impl Iterator<Item = (usize, Span)> {
        let Member { document, source, .. } = self.member;
        let ends = source.items_around(span).scan(0, |end, item| {
            *end = item.place(item.span).end.max(*end);
            Some((item.index + 1, *end))
        });
        let gaps = std::iter::once((0, 0)).chain(ends).map(|(next, start)| {
            let end = (next < source.len()).then(|| source.get(next).offset);
            (next, Span::new(start, end.unwrap_or(document.text().len_bytes() as u32)))
        });
        gaps.filter(|(_, gap)| gap.range().len() > "\r\n".len() && !document.is_refused())
    }

    pub(crate) fn annotations(self) -> Cow<'a, tilelp_syntax::Annotations> {
        let Member { document, source, offset, .. } = self.member;
        match offset {
            0 => Cow::Borrowed(self.snapshot.annotations()),
            _ if document.is_refused() => Cow::default(),
            _ => Cow::Owned(source.annotations(document.text())),
        }
    }
}

fn salvage(item: Located<'_>, role: &Role, text: &str) -> Vec<Passage<'static>> {
    let passages = fragments(text, &item.operators).into_iter().map(|it| {
        let reading = match (it.is_head && matches!(role, Role::Clause(_)), it.is_grammar) {
            (true, false) => Reading::Clause,
            (true, true) => Reading::GrammarHead,
            (false, false) => Reading::Goal,
            (false, true) => Reading::GrammarBody,
        };
        let (text, offset) = (text[it.span.range()].to_owned(), item.offset + it.span.start);
        let passage = Passage::new(Cow::Owned(it.term), text.into(), offset, item.index, reading);
        Passage { is_guess: it.is_guess, ..passage }
    });
    passages.collect()
}

impl<'a> Passage<'a> {
    fn new(
        term: Cow<'a, Term>,
        text: Cow<'a, str>,
        offset: u32,
        position: usize,
        reading: Reading,
    ) -> Self {
        Self { term, text, offset, position, is_claim: false, reading, is_guess: false }
    }

    pub(crate) fn namespace<'n, 'p>(&self, namespaces: &'n Namespaces<'p>) -> &'n Namespace<'p> {
        namespaces.of_item(self.position)
    }

    pub(crate) fn mentions(&self, namespaces: &Namespaces<'_>) -> Mentions<'_> {
        self.namespace(namespaces).mentions(self.term.root(), self.reading)
    }

    /// Where one of its subterms is in the file.
    pub(crate) fn place(&self, term: Subterm<'_>) -> Span {
        let (Span { start, end }, length) = (term.span(), self.text.len() as u32);
        Span::new(start.min(length), end.min(length)).shifted(self.offset)
    }

    /// Whether a subterm is written with its name as an operator.
    pub(crate) fn is_operation(&self, term: Subterm<'_>) -> bool {
        term.name_span(&self.text).is_some_and(|name| {
            let is_call =
                name.start == term.span().start && self.text[name.end as usize..].starts_with('(');
            !is_call && !term.arguments().is_empty()
        })
    }

    /// Where the name of one of its subterms is in the file.
    pub(crate) fn name_span(&self, term: Subterm<'_>) -> Option<Span> {
        Some(term.name_span(&self.text)?.shifted(self.offset))
    }
}

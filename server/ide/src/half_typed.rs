//! What is being typed at the cursor. It is told from the tokens before it, since the clause
//! there seldom reads as a term.

use smol_str::SmolStr;
use tilelp_engine::{Calling, Catalogue};
use tilelp_syntax::{
    Fixity, Indicator, Lexeme, LexemeClass, MAX_FILE_BYTES, Operators, Span, lexemes,
};

use crate::Snapshot;

/// The directives whose argument lists predicates as `name/arity`.
const DECLARATIONS: &[&str] =
    &["dynamic", "discontiguous", "multifile", "table", "public", "thread_local"];

const LOADERS: &[&str] = &["use_module", "ensure_loaded", "reexport"];

/// The built-ins that evaluate what stands to their right.
pub(crate) const EVALUATORS: &[&str] = &["is", "<", ">", "=<", ">=", "=:=", "=\\="];

/// How many arguments past the cursor a call may come to have, when its arity is guessed.
const MORE_ARGUMENTS: usize = 4;

/// What may stand at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Head,
    Directive,
    /// A goal that is called with at least so many more arguments.
    Goal(usize),
    Nonterminal,
    Expression,
    /// `name/arity`.
    Indicator,
    /// What a directive loads.
    File,
    /// What is inside `library(…)`.
    Library,
    Term,
    /// A whole term stands before it.
    Operator,
}

/// A bracket that is open at the cursor, or the whole clause.
#[derive(Debug)]
pub(crate) struct Level {
    /// The name before a round bracket.
    pub(crate) functor: Option<SmolStr>,
    /// What was expected where that name or the bracket stands.
    pub(crate) role: Expected,
    /// How many commas stand in it before the cursor.
    pub(crate) argument: usize,
    /// How many arguments it has in all, if it is closed.
    pub(crate) written: Option<usize>,
    /// Where its inside starts.
    start: u32,
    /// What is expected after a comma, unless it is a compound term's.
    element: Expected,
    /// What the operand that is being typed is, and whether it is whole.
    operand: Expected,
    is_whole: bool,
}

/// The surroundings of a cursor.
#[derive(Debug)]
pub(crate) struct HalfTyped {
    /// The name or the variable that is being typed, whole. It may be empty.
    pub(crate) word: Span,
    /// Whether a round bracket follows it.
    pub(crate) has_arguments: bool,
    /// Whether the cursor is in quotes, or in a number.
    pub(crate) is_in_literal: bool,
    /// From the whole clause inwards.
    pub(crate) levels: Vec<Level>,
    /// The name and the number of arguments of the clause's head, once that is closed.
    pub(crate) head: Option<Indicator>,
    /// Those of the clause, but for the word, by first occurrence.
    pub(crate) variables: Vec<SmolStr>,
}

impl HalfTyped {
    /// Nothing, in a comment.
    pub(crate) fn at(snapshot: &Snapshot, offset: u32) -> Option<Self> {
        let (source, document) = (snapshot.source(), snapshot.document());
        if !(offset as usize..=MAX_FILE_BYTES).contains(&document.text().len_bytes()) {
            return None;
        }
        let before = source.count_before(offset).checked_sub(1).map(|index| source.get(index));
        let item = source.item_at(offset).or(before);
        let line = document.line_span(offset);
        let whole = item.map_or(Span::default(), |it| it.place(it.span)).cover(line);
        let whole = Span::new(item.map_or(0, |it| it.offset), whole.end.max(offset));
        let (text, cursor) = (document.slice(whole), offset - whole.start);
        let tokens = statement(&text, cursor)?;

        let is_word = |it: &&Lexeme| {
            let is_bare =
                text[it.span.range()].starts_with(|c: char| c.is_alphabetic() || c == '_');
            is_bare && it.span.touches(cursor)
        };
        let word = tokens.iter().find(is_word).map_or(Span::new(cursor, cursor), |it| it.span);
        let (before, after) =
            tokens.split_at(tokens.partition_point(|it| it.span.end <= word.start));
        let operators = item.map_or(source.operators(), |it| &it.item.operators);
        let mut reader =
            Reader { snapshot, text: &text, operators, levels: Vec::new(), head: None };
        reader.read(before);
        reader.count_arguments(after);

        let is_literal = |it: &Lexeme| {
            let is_open = matches!(it.class, LexemeClass::Invalid | LexemeClass::Number)
                && it.span.end == cursor;
            it.span != word && it.span.start < cursor && (cursor < it.span.end || is_open)
        };
        let variables =
            tokens.iter().filter(|it| it.class == LexemeClass::Variable && it.span != word);
        let inside = reader.levels.last().filter(|it| it.operand == Expected::Library);
        let start = inside.map_or(word.start, |it| {
            word.start - text[it.start as usize..word.start as usize].trim_start().len() as u32
        });
        Some(Self {
            word: Span::new(start, word.end).shifted(whole.start),
            has_arguments: text[word.end as usize..].starts_with('('),
            is_in_literal: tokens.iter().any(is_literal),
            variables: variables.map(|it| text[it.span.range()].into()).collect(),
            head: reader.head,
            levels: reader.levels,
        })
    }

    pub(crate) fn is_grammar_rule(&self) -> bool {
        self.levels.first().is_some_and(|it| it.element == Expected::Nonterminal)
    }

    /// What may stand at the word.
    pub(crate) fn expected(&self) -> Expected {
        let innermost = self.levels.last().filter(|it| !it.is_whole);
        innermost.map_or(Expected::Operator, |it| it.operand)
    }
}

/// The tokens of the clause, directive or goal that the cursor is in; nothing, in a comment.
fn statement(text: &str, cursor: u32) -> Option<Vec<Lexeme>> {
    let (mut tokens, mut outer) = (Vec::new(), None);
    let mut end = 0;
    // A commented goal ends with the last of the lines that start with `%`.
    let leaves_comment = |from: u32, to: u32| {
        let gap = text.get(from as usize..to.min(cursor) as usize).unwrap_or_default();
        gap.rsplit_once(['\n', '\r']).is_some_and(|(_, line)| !line.contains('%'))
    };
    for token in lexemes(text) {
        let (written, is_past) = (&text[token.span.range()], token.span.start >= cursor);
        if outer.is_some() && written.trim_end() == "%" {
            continue;
        }
        if let Some(clause) = outer.take_if(|_| leaves_comment(end, token.span.start)) {
            tokens = clause;
        }
        end = token.span.end;
        match (token.class, written) {
            (LexemeClass::Comment, _) => {
                let is_closed = written.starts_with("/*") && written.ends_with("*/");
                if !is_past && (cursor < end || cursor == end && !is_closed) {
                    return None;
                }
            }
            (LexemeClass::Punctuation, "." | "%?-") if is_past => break,
            (LexemeClass::Punctuation, ".") => tokens = outer.take().unwrap_or_default(),
            (LexemeClass::Punctuation, "%?-") => {
                outer = Some(std::mem::replace(&mut tokens, vec![token]));
            }
            _ => tokens.push(token),
        }
    }
    Some(outer.filter(|_| leaves_comment(end, cursor)).unwrap_or(tokens))
}

/// Follows tokens, and keeps what is expected next.
struct Reader<'a> {
    snapshot: &'a Snapshot,
    text: &'a str,
    operators: &'a Operators,
    levels: Vec<Level>,
    head: Option<Indicator>,
}

impl Reader<'_> {
    fn read(&mut self, tokens: &[Lexeme]) {
        self.levels.push(Level::new(None, Expected::Head, Expected::Head, 0));
        for (index, &token) in tokens.iter().enumerate() {
            let is_functor = |it: &Lexeme| {
                it.class == LexemeClass::Name && self.text[it.span.end as usize..].starts_with('(')
            };
            match token.class {
                LexemeClass::Open => {
                    let functor = tokens[..index].last().filter(|it| is_functor(it));
                    let is_operand = self.innermost().is_whole;
                    let functor = functor.filter(|_| is_operand).and_then(|it| it.name(self.text));
                    self.open(token, functor.map(SmolStr::from));
                }
                LexemeClass::Close => {
                    let closed = (self.levels.len() > 1).then(|| self.levels.pop()).flatten();
                    if let Some(Level {
                        functor: Some(name), role: Expected::Head, argument, ..
                    }) = closed
                    {
                        self.head = Some(Indicator::new(name, argument + 1));
                    }
                    self.innermost().is_whole = true;
                }
                LexemeClass::Name if is_functor(&token) && !self.innermost().is_whole => {
                    self.innermost().is_whole = true;
                }
                LexemeClass::Name | LexemeClass::Punctuation => self.operator(token, index == 0),
                _ => self.innermost().is_whole = true,
            }
        }
    }

    fn innermost(&mut self) -> &mut Level {
        self.levels.last_mut().expect("the level of the whole clause is never closed")
    }

    fn open(&mut self, bracket: Lexeme, functor: Option<SmolStr>) {
        let role = self.innermost().operand;
        let element = match (&self.text[bracket.span.range()], role) {
            ("(", _) | ("[", Expected::Indicator | Expected::File) => role,
            ("{", Expected::Nonterminal) => Expected::Goal(0),
            _ => Expected::Term,
        };
        self.levels.push(Level::new(functor, role, element, bracket.span.end));
        self.start_argument();
    }

    fn start_argument(&mut self) {
        let snapshot = self.snapshot;
        let level = self.innermost();
        level.is_whole = false;
        level.operand = match (level.functor.as_deref(), level.role, level.argument) {
            (None, ..) => level.element,
            (Some(name), Expected::Directive, 0) if LOADERS.contains(&name) => Expected::File,
            (Some("library"), Expected::File, 0) => Expected::Library,
            (Some("module"), Expected::Directive, 1) => Expected::Indicator,
            (Some(name), Expected::Directive, _) if DECLARATIONS.contains(&name) => {
                Expected::Indicator
            }
            (Some("initialization"), Expected::Directive, 0) => Expected::Goal(0),
            (Some(_), Expected::Expression, _) => Expected::Expression,
            (Some(name), Expected::Goal(_) | Expected::Nonterminal | Expected::Directive, at) => {
                argument_of(snapshot, name, at)
            }
            _ => Expected::Term,
        };
    }

    fn operator(&mut self, token: Lexeme, is_first: bool) {
        let (name, is_top) = (&self.text[token.span.range()], self.levels.len() == 1);
        let is = |fixity| self.operators.get(name, fixity).is_some();
        let (is_infix, is_prefix) = (is(Fixity::Infix), is(Fixity::Prefix));
        let level = self.innermost();
        let is_goal =
            |it| matches!(it, Expected::Goal(0) | Expected::Directive | Expected::Nonterminal);
        let element = match name {
            ":-" if is_first => Some(Expected::Directive),
            ":-" | "=>" | "?-" | "%?-" if is_top => Some(Expected::Goal(0)),
            "-->" if is_top => Some(Expected::Nonterminal),
            _ if level.operand == Expected::Directive && DECLARATIONS.contains(&name) => {
                Some(Expected::Indicator)
            }
            _ => None,
        };
        level.element = element.unwrap_or(level.element);
        level.argument += usize::from(name == ",");
        if element.is_some() || matches!(name, "," | "|" | ";" | "->" | "*->") {
            return self.start_argument();
        }
        if !(level.is_whole && is_infix || !level.is_whole && is_prefix) {
            level.is_whole = true;
            return;
        }
        level.is_whole = false;
        level.operand = match (name, level.operand) {
            (_, Expected::Library)
            | ("\\+" | ":" | "^", Expected::Goal(_) | Expected::Nonterminal) => level.operand,
            (">>" | "initialization", Expected::Goal(_) | Expected::Directive) => Expected::Goal(0),
            (_, operand) if is_goal(operand) && EVALUATORS.contains(&name) => Expected::Expression,
            (_, Expected::Expression) => Expected::Expression,
            _ => Expected::Term,
        };
    }

    /// Counts the arguments of each level that the tokens after the cursor close.
    fn count_arguments(&mut self, tokens: &[Lexeme]) {
        let mut tokens = tokens.iter();
        for level in self.levels[1..].iter_mut().rev() {
            let (mut depth, mut count) = (0, level.argument + 1);
            let closer = tokens.find(|token| {
                depth += i32::from(token.class == LexemeClass::Open);
                depth -= i32::from(token.class == LexemeClass::Close);
                count += usize::from(depth == 0 && &self.text[token.span.range()] == ",");
                depth < 0
            });
            level.written = closer.map(|_| count);
        }
    }
}

impl Level {
    fn new(functor: Option<SmolStr>, role: Expected, element: Expected, start: u32) -> Self {
        let (argument, written, is_whole) = (0, None, false);
        Self { functor, role, argument, written, start, element, operand: element, is_whole }
    }
}

/// What a built-in of this name does with an argument. Its arity is not known yet.
fn argument_of(snapshot: &Snapshot, name: &str, position: usize) -> Expected {
    let arities = position + 1..=position + 1 + MORE_ARGUMENTS;
    let built_in = arities.filter_map(|it| Catalogue::Predicates.get(&Indicator::new(name, it)));
    let mut built_in = built_in.filter(|_| snapshot.predicates_named(name).is_empty());
    match built_in.find_map(|it| it.calling(position)) {
        Some(Calling::Closure(extra)) => Expected::Goal(extra),
        Some(Calling::Grammar) => Expected::Nonterminal,
        None => Expected::Term,
    }
}

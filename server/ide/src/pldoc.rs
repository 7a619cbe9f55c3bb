//! Reads PlDoc's structured comments: `%!` lines, and `/** … */`.

use rustc_hash::FxHashMap;
use tilelp_engine::predicate_of;
use tilelp_syntax::{Indicator, ItemKind, LexemeClass, MAX_FILE_BYTES, Span, lexemes};

use crate::Block;
use crate::comments::line_breaks;
use crate::occurrences::documentation::{declarations, is_declaration, read};
use crate::workspace::Member;

/// What a comment says of one predicate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Comment {
    /// Each way to call it, such as `length(+List, -Length) is det.`
    pub(crate) templates: Vec<String>,
    /// The arguments of the first, such as `+List`.
    pub(crate) parameters: Option<Vec<String>>,
    pub(crate) text: Vec<Block>,
}

/// The comments of a file, by the predicates that they name, or else that they stand above.
pub(crate) fn comments(file: &Member) -> FxHashMap<Indicator, Comment> {
    let (Member { document, source, .. }, mut found) = (file, FxHashMap::default());
    if document.text().len_bytes() > MAX_FILE_BYTES {
        return found;
    }
    let text = document.text().to_string();
    let marks = ["%!", "%%", "/**"].into_iter().flat_map(|mark| text.match_indices(mark));
    let mut gaps: Vec<_> = marks.map(|(at, _)| source.count_before(at as u32)).collect();
    gaps.sort_unstable();
    gaps.dedup();
    for next in gaps {
        let below = (next < source.len()).then(|| source.get(next)).and_then(|it| match &it.kind {
            ItemKind::Clause(clause) => predicate_of(clause),
            _ => None,
        });
        let groups = groups(&text, crate::comments::before(file, next));
        for (index, group) in groups.iter().enumerate() {
            group.record(below.as_ref().filter(|_| index + 1 == groups.len()), &mut found);
        }
    }
    found
}

/// One structured comment, without its marks.
#[derive(Default)]
struct Group {
    /// Its templates, as `%!` lines.
    header: String,
    body: Vec<String>,
    /// Whether it is documentation even if no template can be read. `%%` also starts plain comments.
    is_certain: bool,
}

fn groups(text: &str, comments: Vec<Span>) -> Vec<Group> {
    let (mut found, mut open_until) = (Vec::<Group>::new(), None);
    for span in comments {
        let comment = &text[span.range()];
        let adjoins = |end: &u32| line_breaks(&text[*end as usize..span.start as usize]) == 1;
        let open = found.last_mut().filter(|_| open_until.take().filter(adjoins).is_some());
        match open {
            _ if comment.starts_with("/*") => {
                found.extend(Group::of_block(comment));
                continue;
            }
            Some(group) if is_declaration(comment) && group.body.is_empty() => {
                group.header.extend([comment, "\n"]);
            }
            _ if is_declaration(comment) => {
                let (header, is_certain) = (format!("{comment}\n"), comment.starts_with("%!"));
                found.push(Group { header, body: Vec::new(), is_certain });
            }
            Some(group) if !is_annotation(comment) => {
                group.body.push(comment.trim_start_matches('%').into());
            }
            _ => continue,
        }
        open_until = Some(span.end);
    }
    found
}

fn is_annotation(comment: &str) -> bool {
    let text = comment.trim_start_matches('%').trim_start();
    ["@tile", "@equiv", "@allow"].iter().any(|mark| text.starts_with(mark))
}

impl Group {
    fn of_block(comment: &str) -> Option<Self> {
        let inside = comment.strip_prefix("/**")?.strip_suffix("*/")?;
        if !inside.starts_with(char::is_whitespace) || inside.trim_start().starts_with("<module>") {
            return None;
        }
        let is_starred = inside
            .lines()
            .skip(1)
            .all(|it| it.trim_start().starts_with('*') || it.trim().is_empty());
        let unstarred = inside
            .lines()
            .map(|line| line.trim_start().strip_prefix('*').filter(|_| is_starred).unwrap_or(line));
        let mut lines = unstarred.skip_while(|line| line.trim().is_empty()).peekable();
        let heads = std::iter::from_fn(|| {
            lines.next_if(|line| {
                read(line).is_some_and(|_| line.contains('(') || line.contains(" is "))
            })
        });
        let header = heads.map(|line| format!("%! {line}\n")).collect();
        Some(Self { header, body: lines.map(String::from).collect(), is_certain: true })
    }

    fn record(&self, below: Option<&Indicator>, found: &mut FxHashMap<Indicator, Comment>) {
        let (mut named, text) = (FxHashMap::<_, Comment>::default(), blocks(&self.body));
        let fallback = below.filter(|_| self.is_certain);
        for (_, template) in declarations(&self.header) {
            let template = template.split_whitespace().collect::<Vec<_>>().join(" ");
            let head = read(&template);
            let Some(predicate) = head.as_ref().map(|it| &it.0).or(fallback) else { continue };
            let comment = named.entry(predicate.clone()).or_default();
            if comment.parameters.is_none() {
                comment.parameters = head.map(|(_, _, whole)| arguments(&template[whole.range()]));
            }
            comment.templates.push(template);
        }
        named.extend(
            fallback.filter(|_| named.is_empty()).map(|it| (it.clone(), Comment::default())),
        );
        for (predicate, comment) in named {
            found.entry(predicate).or_insert(Comment { text: text.clone(), ..comment });
        }
    }
}

/// The text of each argument of a head.
fn arguments(head: &str) -> Vec<String> {
    let (mut found, mut depth, mut start) = (Vec::new(), 0, 0);
    for token in lexemes(head) {
        depth -= i32::from(token.class == LexemeClass::Close);
        let is_comma = depth == 1 && &head[token.span.range()] == ",";
        if is_comma || depth == 0 && token.class == LexemeClass::Close {
            found.push(head[start..token.span.start as usize].trim().to_owned());
        }
        if is_comma || depth == 0 {
            start = token.span.end as usize;
        }
        depth += i32::from(token.class == LexemeClass::Open);
    }
    found.retain(|it| !it.is_empty());
    found
}

/// Paragraphs, list entries and tags become prose; what is fenced becomes code.
fn blocks(lines: &[String]) -> Vec<Block> {
    let is_fence = |line: &str| line.trim() == "==" || line.trim().starts_with("```");
    let (mut found, mut lines, mut is_open) = (Vec::new(), lines.iter(), false);
    while let Some(line) = lines.next() {
        if is_fence(line) {
            let code: Vec<_> = lines.by_ref().take_while(|it| !is_fence(it)).collect();
            let indentation = |it: &&&String| it.len() - it.trim_start_matches([' ', '\t']).len();
            let written = code.iter().filter(|it| !it.trim().is_empty());
            let margin = written.map(|it| indentation(&it)).min().unwrap_or(0);
            let code: Vec<_> = code.iter().map(|it| it.get(margin..).unwrap_or_default()).collect();
            found.push(Block::Code(code.join("\n")));
            is_open = false;
            continue;
        }
        let words = line.trim().replace('`', "");
        match (entry(&words), found.last_mut()) {
            _ if words.is_empty() => {}
            (None, Some(Block::Prose(paragraph))) if is_open => paragraph.extend([" ", &words]),
            (entry, _) => found.push(Block::Prose(entry.unwrap_or_else(|| words.clone()))),
        }
        is_open = !words.is_empty();
    }
    found
}

/// A line that starts an entry of a list, or a tag such as `@arg Name text`, in plain words.
fn entry(line: &str) -> Option<String> {
    let (mark, rest) = line.split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    match (mark, mark.strip_prefix('@')) {
        ("*" | "-", _) => Some(format!("• {rest}")),
        (_, Some("arg" | "param")) => {
            let (name, text) = rest.split_once(char::is_whitespace)?;
            Some(format!("{name}: {}", text.trim_start()))
        }
        (_, Some(tag)) if tag.starts_with(|c: char| c.is_ascii_lowercase()) => {
            Some(format!("{}{}: {rest}", tag[..1].to_uppercase(), &tag[1..]))
        }
        _ => None,
    }
}

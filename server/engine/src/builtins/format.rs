//! The directives of `format/2`.

use std::str::Chars;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::Arguments;
use super::form::{MOST_TEXT, check_length};
use super::output::{Style, column_after};
use crate::Stop;
use crate::arithmetic::Number;
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::{Cell, View};
use crate::symbols::Atom;

/// What stands between the `~` and the letter.
#[derive(Clone, Copy)]
enum Count {
    Absent,
    Given(usize),
    /// `*`: the next argument.
    Argument,
}

enum Piece {
    Literal(char),
    /// The letter is absent where the text ends too soon.
    Directive(Count, Option<char>),
}

fn next_piece(text: &mut Chars<'_>) -> Option<Piece> {
    let first = text.next()?;
    if first != '~' {
        return Some(Piece::Literal(first));
    }
    let digits = text.as_str().bytes().take_while(u8::is_ascii_digit).count();
    let count = match text.as_str().chars().next() {
        Some('*') => text.next().map(|_| Count::Argument),
        Some('`') => text.nth(1).map(|it| Count::Given(it as usize)),
        _ if digits > 0 => {
            let (number, rest) = text.as_str().split_at(digits);
            *text = rest.chars();
            Some(Count::Given(number.parse().unwrap_or(usize::MAX)))
        }
        _ => None,
    };
    // A colon asks for the locale's grouping, and the C locale has none.
    *text = text.as_str().strip_prefix(':').unwrap_or(text.as_str()).chars();
    Some(Piece::Directive(count.unwrap_or(Count::Absent), text.next()))
}

/// The elements of a list; anything else is one argument.
fn arguments(machine: &mut Machine<'_>, list: Cell) -> Vec<Cell> {
    match machine.store.elements(list) {
        (elements, Cell::NIL) => elements,
        _ => vec![list],
    }
}

/// `'$format_goals'(Format, Arguments, Plain, Goals)` puts a variable in place of the argument of
/// each `~@`, and lists each `Goal-Variable`.
pub(super) fn goals(
    machine: &mut Machine<'_>,
    &[format, list, plain, goals]: &Arguments,
) -> Result<bool, Interrupt> {
    let (text, mut arguments) = (machine.text(format)?, arguments(machine, list));
    let (mut rest, mut next, mut pairs) = (text.chars(), 0, Vec::new());
    while let Some(piece) = next_piece(&mut rest) {
        let Piece::Directive(count, Some(letter)) = piece else { continue };
        next += usize::from(matches!(count, Count::Argument));
        if let Some(argument) = arguments.get_mut(next).filter(|_| letter == '@') {
            let goal = std::mem::replace(argument, machine.store.new_variable());
            pairs.push(machine.store.compound(Atom::MINUS, &[goal, *argument]));
        }
        next += usize::from(!"~nNt|+".contains(letter)) + usize::from(letter == 'W');
    }
    let (arguments, pairs) = (machine.store.list(&arguments), machine.store.list(&pairs));
    Ok(machine.store.unify(plain, arguments) && machine.store.unify(goals, pairs))
}

/// `'$format'(Format, Arguments)`
pub(super) fn format(
    machine: &mut Machine<'_>,
    &[format, list, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let (text, arguments) = (machine.text(format)?, arguments(machine, list).into_iter());
    let column = machine.output.column();
    let page = Page { column, ..Page::default() };
    let mut formatter = Formatter { machine, arguments, page };
    let result = formatter.run(text.chars());
    // What came before a mistake is written too.
    let Formatter { machine, page, .. } = formatter;
    machine.store.charge(page.text.len());
    machine.output.push(&page.text)?;
    result.map(|()| true)
}

/// Text that is being laid out in columns.
#[derive(Default)]
struct Page {
    text: String,
    column: usize,
    /// The column of the last stop.
    stop: usize,
    /// How far the text of this line has overrun its stops, which moves the later ones.
    overrun: usize,
    /// The places since that stop where padding goes, and what pads each.
    fills: Vec<(usize, char)>,
}

impl Page {
    fn push(&mut self, text: &str) -> Result<(), Stop> {
        check_length(self.text.len() + text.len())?;
        self.text.push_str(text);
        self.column = column_after(self.column, text);
        if text.contains('\n') {
            (self.stop, self.overrun) = (0, 0);
            self.fills.clear();
        }
        Ok(())
    }

    fn repeat(&mut self, character: char, times: usize) -> Result<(), Stop> {
        check_length(times)?;
        self.push(&character.to_string().repeat(times))
    }

    fn stop_at(&mut self, column: usize) -> Result<(), Stop> {
        let missing = (column + self.overrun).saturating_sub(self.column);
        check_length(missing.saturating_add(self.text.len()))?;
        if self.fills.is_empty() {
            self.fills.push((self.text.len(), ' '));
        }
        let (first, count) = (self.fills[0].0, self.fills.len());
        let (moved, mut done) = (self.text.split_off(first), 0);
        for (index, (at, fill)) in self.fills.drain(..).enumerate() {
            self.text.push_str(&moved[done..at - first]);
            done = at - first;
            // The last places take what does not divide evenly.
            let share = missing / count + usize::from(count - index <= missing % count);
            self.text.extend(std::iter::repeat_n(fill, share));
        }
        self.text.push_str(&moved[done..]);
        (self.column, self.stop) = (self.column + missing, column);
        self.overrun = self.column - column;
        Ok(())
    }
}

struct Formatter<'m, 'p> {
    machine: &'m mut Machine<'p>,
    arguments: std::vec::IntoIter<Cell>,
    page: Page,
}

impl Formatter<'_, '_> {
    fn run(&mut self, mut text: Chars<'_>) -> Result<(), Interrupt> {
        while let Some(piece) = next_piece(&mut text) {
            match piece {
                Piece::Literal(character) => self.page.push(character.encode_utf8(&mut [0; 4]))?,
                Piece::Directive(count, letter) => self.directive(count, letter.unwrap_or('\0'))?,
            }
        }
        self.arguments.next().map_or(Ok(()), |_| Err(self.mistake("too many arguments")))
    }

    fn unsuitable(&mut self, letter: &str, argument: Cell) -> Interrupt {
        self.machine.raise(Error::FormatArgument(letter, argument))
    }

    fn mistake(&mut self, what: &str) -> Interrupt {
        self.machine.raise(Error::Format(what))
    }

    fn argument(&mut self) -> Result<Cell, Interrupt> {
        match self.arguments.next() {
            Some(argument) => Ok(self.machine.store.resolve(argument)),
            None => Err(self.mistake("not enough arguments")),
        }
    }

    fn directive(&mut self, count: Count, letter: char) -> Result<(), Interrupt> {
        let count = match count {
            Count::Absent => None,
            Count::Given(count) => Some(count),
            Count::Argument => match self.argument()? {
                it if it.is_integer() && it.as_integer() >= 0 => Some(it.index()),
                _ => return Err(self.mistake("no or negative integer for `*' argument")),
            },
        };
        check_length(count.unwrap_or(0))?;
        let page = &mut self.page;
        match letter {
            '~' => page.push("~")?,
            'n' => page.repeat('\n', count.unwrap_or(1))?,
            'N' => page.repeat('\n', usize::from(page.column > 0))?,
            't' => {
                let fill = count.and_then(|code| char::from_u32(code as u32));
                page.fills.push((page.text.len(), fill.unwrap_or(' ')));
            }
            '|' => page.stop_at(count.unwrap_or(page.column - page.overrun))?,
            '+' => page.stop_at(page.stop + count.unwrap_or(8))?,
            'i' => _ = self.argument()?,
            'c' => {
                let code = self.argument()?;
                if !code.is_integer() {
                    return Err(self.unsuitable("c", code));
                }
                let character = self.machine.character(code, "character_code")?;
                self.page.repeat(character, count.unwrap_or(1))?;
            }
            'W' | 'h' | 'H' => {
                return Err(Stop::Unsupported(format!("the directive ~{letter}")).into());
            }
            _ if "wpqka@sdDIrRefg".contains(letter) => {
                let argument = self.argument()?;
                let text = self.convert(letter, count, argument)?;
                self.page.push(&text)?;
            }
            _ => {
                let culprit = self.machine.new_atom(letter.encode_utf8(&mut [0; 4]))?;
                return Err(self.machine.raise(Error::Existence("format_character", culprit)));
            }
        }
        Ok(())
    }

    fn convert(
        &mut self,
        letter: char,
        count: Option<usize>,
        argument: Cell,
    ) -> Result<String, Interrupt> {
        // Text for the user is cut anyway, so a huge term need not be printed whole.
        let limit = self.machine.output.room().clamp(1, MOST_TEXT);
        Ok(match letter {
            'w' => self.machine.print(argument, Style::WRITE, limit)?,
            'p' | 'q' => self.machine.print(argument, Style::WRITEQ, limit)?,
            'k' => self.machine.print(argument, Style::CANONICAL, limit)?,
            'a' if argument.is_variable() || argument.is_compound() || argument == Cell::NIL => {
                return Err(self.unsuitable("a", argument));
            }
            's' if matches!(self.machine.store.view(argument), View::Number(_)) => {
                return Err(self.unsuitable("s", argument));
            }
            'a' | '@' => self.machine.atomic_text(argument)?.into(),
            's' => self.machine.text(argument)?.into(),
            'd' => decimal(&self.integer(argument)?, count.unwrap_or(0), None),
            'D' => decimal(&self.integer(argument)?, count.unwrap_or(0), Some((',', 3))),
            'I' => decimal(&self.integer(argument)?, 0, Some(('_', count.unwrap_or(3).max(1)))),
            'r' | 'R' => {
                let radix @ 2..=36 = count.unwrap_or(8) else {
                    return Err(self.mistake("no radix from 2 to 36"));
                };
                let digits = self.integer(argument)?.in_radix(radix as _).to_string();
                if letter == 'R' { digits.to_uppercase() } else { digits }
            }
            _ => {
                let (number, places) = (self.machine.evaluate(argument)?, count.unwrap_or(6));
                self.machine.store.charge(places + number.words() * number.words().isqrt());
                match letter {
                    'e' => scientific(number.to_float(), places),
                    'g' => general(number.to_float(), places.clamp(1, MOST_PLACES)),
                    _ => fixed(&number, places),
                }
            }
        })
    }

    fn integer(&mut self, argument: Cell) -> Result<IBig, Interrupt> {
        let number = self.machine.evaluate(argument)?;
        self.machine.store.charge(number.words() * number.words().isqrt());
        self.machine.check_overrun()?;
        number.to_integer().ok_or_else(|| self.unsuitable("d", argument))
    }
}

/// An integer with a point before its last `places` digits, and a mark between groups of the rest.
fn decimal(value: &IBig, places: usize, groups: Option<(char, usize)>) -> String {
    let digits = value.unsigned_abs().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let mut text = String::from(if *value < IBig::ZERO { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        let mark = groups.filter(|&(_, size)| index > 0 && (whole.len() - index) % size == 0);
        text.extend(mark.map(|(mark, _)| mark).into_iter().chain([digit]));
    }
    if places > 0 { format!("{text}.{fraction}") } else { text }
}

/// No float has more digits than this after its point, and Rust refuses many more.
const MOST_PLACES: usize = 1100;

fn fixed(number: &Number, places: usize) -> String {
    let exact = places.min(MOST_PLACES);
    match (number.to_integer(), number.to_float()) {
        (Some(value), _) if places == 0 => value.to_string(),
        (Some(value), _) => format!("{value}.{}", "0".repeat(places)),
        (None, value) if !value.is_finite() => value.to_string().to_lowercase(),
        (None, value) => format!("{value:.exact$}{}", "0".repeat(places - exact)),
    }
}

fn scientific(value: f64, places: usize) -> String {
    let exact = places.min(MOST_PLACES);
    let text = format!("{value:.exact$e}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return text.to_lowercase() };
    let exponent: i32 = exponent.parse().unwrap_or(0);
    format!("{mantissa}{}e{exponent:+03}", "0".repeat(places - exact))
}

/// So many significant digits, less trailing zeros, with an exponent only where C's `%g` has one.
fn general(value: f64, digits: usize) -> String {
    let trim = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    let text = scientific(value, digits - 1);
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    match exponent.parse::<isize>() {
        Ok(power @ -4..) if let Some(places) = (digits - 1).checked_add_signed(-power) => {
            trim(&fixed(&Number::Float(value), places))
        }
        _ => format!("{}e{exponent}", trim(mantissa)),
    }
}

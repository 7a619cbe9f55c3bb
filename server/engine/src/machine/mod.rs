//! The abstract machine: Prolog's depth-first search, run in turns.
//!
//! It keeps no proof while it searches. Other searches are interpreters that run on it, and talk
//! to their drivers with `'$yield'/1`.

mod asserted;
mod database;
mod exceptions;
mod link;
mod memory;
mod meta_call;
mod names;
mod qualified;
mod run;
mod stacks;
mod state;
mod switch;
mod tables;
mod unification;
mod wakeups;

use std::ops::{Index, IndexMut};

use tilelp_syntax::Span;

pub(crate) use asserted::Rules;
pub(crate) use database::{End, Purpose};
pub(crate) use tables::TABLING;

use crate::Stop;
use crate::builtins::Output;
use crate::compile::{Code, REGISTERS, Register};
use crate::constraints::{Finite, Guards, Tokens};
use crate::errors::Interrupt;
use crate::limits::Watch;
use crate::program::{Procedure, Program, Target};
use crate::store::{Cell, Record, Store};
use crate::symbols::{Scope, Symbols};
use database::Database;
use link::Links;
use stacks::{Choice, Frame, FrameId};
use state::State;
use tables::Tables;

/// SWI-Prolog's limit on a predicate's arity.
pub(crate) const MOST_ARGUMENTS: usize = 1024;

/// How many steps pass between two looks at the clock, the cancellation and the memory.
const SLICE: i64 = 4096;

pub(crate) struct Machine<'p> {
    pub(crate) program: &'p Program,
    pub(crate) store: Store,
    registers: Registers,

    /// The continuation.
    frame: FrameId,
    frames: Vec<Frame<'p>>,
    /// The registers that the frames have saved.
    slots: Vec<Cell>,
    choices: Vec<Choice<'p>>,
    /// The registers that the choices have saved.
    saved: Vec<Cell>,
    /// How many choices there were when the running clause was called.
    entry_height: usize,
    /// What to do at the start of the next turn.
    next: Next<'p>,

    links: Links<'p>,
    names: names::Names,
    liveness: wakeups::Liveness,
    /// The solutions of each `findall/3` that is running.
    pub(crate) bags: Vec<Vec<Record>>,
    tables: Tables<'p>,
    database: Database<'p>,
    pub(crate) state: State,
    pub(crate) tokens: Option<Box<Tokens>>,
    pub(crate) guards: Guards,
    pub(crate) finite: Finite,
    /// A cell that holds the list of the values that `b_setval/2` has given.
    bound_globals: Cell,
    /// The bytes held outside the heap and the database.
    pub(crate) retained: usize,
    pub(crate) output: Output,
    /// Why a failure of this search would prove nothing.
    pub(crate) doubt: Option<Stop>,

    watch: &'p Watch,
    /// The steps taken, counting the fuel in hand as spent.
    steps: u64,
    /// The heap size at which to collect garbage.
    collect_at: usize,
    /// The largest that the stacks have been seen to be.
    pub(crate) peak: usize,
}

/// What the machine does when the running code ends.
#[derive(Clone, Copy)]
pub(crate) enum Next<'p> {
    /// Runs a predicate's clauses on the arguments in the registers.
    Enter(&'p Procedure),
    /// The same, for clauses that were asserted and then compiled.
    Asserted(&'p Rules),
    /// Calls anything with the arguments in the registers.
    Call(Target<'p>),
    Proceed,
    Fail,
    Yield(Cell),
}

/// Why a turn ended.
#[derive(Debug)]
pub(crate) enum Event {
    /// The goal called `'$yield'/1` with this term, and goes on in the next turn.
    Yield(Cell),
    /// The turn's steps are spent.
    Paused,
    /// The search tree is exhausted.
    Failed,
    /// Nothing caught this ball, which a goal at this place of the file threw.
    Threw(Cell, Option<Span>),
    Stopped(Stop),
}

impl<'p> Machine<'p> {
    pub(crate) fn new(program: &'p Program, memory: usize, watch: &'p Watch) -> Self {
        let mut store = Store::new(memory);
        Self {
            program,
            bound_globals: store.push_variable(),
            store,
            database: Database::default(),
            state: State::default(),
            tokens: None,
            guards: Guards::default(),
            finite: Finite::default(),
            registers: Registers([Cell::NIL; REGISTERS]),
            frame: FrameId::ROOT,
            frames: vec![Frame::ROOT],
            slots: Vec::new(),
            choices: Vec::new(),
            saved: Vec::new(),
            entry_height: 0,
            next: Next::Fail,
            links: Links::default(),
            names: names::Names::default(),
            liveness: wakeups::Liveness::default(),
            bags: Vec::new(),
            tables: Tables::default(),
            retained: 0,
            output: Output::default(),
            doubt: program.ignored_flag(),
            watch,
            steps: 0,
            collect_at: memory::NURSERY,
            peak: 0,
        }
    }

    /// Makes the next turn call a predicate of the library. When that succeeds, it backtracks.
    pub(crate) fn start(&mut self, name: &str, arguments: &[Cell]) {
        let entry = self.symbols().atom(name, Scope::System).with_arity(arguments.len());
        self.state.may_change = matches!(name, "$depth_first" | "$test");
        self.registers.load(arguments);
        self.next = Next::Call(self.target(entry).expect("the library defines its entries"));
    }

    pub(crate) fn symbols(&self) -> &'p Symbols {
        &self.program.symbols
    }

    /// How many steps it has taken: about one for each call, return and retry.
    pub(crate) fn steps(&self) -> u64 {
        self.steps.saturating_add_signed(-self.store.fuel)
    }

    /// Whether the search that has just yielded has nothing else to try, and nothing to doubt.
    pub(crate) fn is_at_last_answer(&self) -> bool {
        self.choices.is_empty() && self.doubt.is_none()
    }

    /// Runs until something happens, or it has taken `until` steps in all.
    pub(crate) fn run(&mut self, until: u64) -> Event {
        loop {
            if self.store.fuel <= 0 {
                if self.steps() >= until {
                    return Event::Paused;
                }
                if let Err(stop) = self.refuel().and_then(|()| self.manage_memory()) {
                    return Event::Stopped(stop);
                }
            }
            let mut code: Code<'p> = &[];
            match self.execute(&mut code) {
                Ok(Some(event)) => return self.note(event),
                Ok(None) => {}
                Err(Interrupt::Stop(stop)) => return Event::Stopped(*stop),
                Err(Interrupt::Throw(ball)) => {
                    if let Some(event) = self.unwind(ball, code) {
                        return event;
                    }
                }
            }
        }
    }

    /// A goal that has drawn random numbers is not refuted by failing.
    fn note(&mut self, event: Event) -> Event {
        match event {
            Event::Yield(_) => self.state.has_answered = true,
            Event::Failed if self.state.has_drawn && !self.state.has_answered => {
                self.doubt.get_or_insert(Stop::Chance);
            }
            _ => {}
        }
        event
    }

    fn refuel(&mut self) -> Result<(), Stop> {
        self.steps = self.steps() + SLICE as u64;
        self.store.fuel = SLICE;
        self.watch.check()
    }

    /// For loops inside one step, which cannot pause: obeys the clock and the cancellation, and
    /// the memory limit with some allowance for garbage.
    #[inline]
    pub(crate) fn check_overrun(&mut self) -> Result<(), Stop> {
        if self.store.fuel < -SLICE {
            self.steps = self.steps();
            self.store.fuel = 0;
            self.store.afford(self.store.bytes() / 3 * 2)?;
            self.watch.check()?;
        }
        Ok(())
    }
}

struct Registers([Cell; REGISTERS]);

impl Registers {
    /// Puts `cells` in the first registers.
    #[inline(always)]
    fn load(&mut self, cells: &[Cell]) {
        // There are few, and a call of `memcpy` costs more than they do.
        for (index, &cell) in cells.iter().enumerate() {
            self.0[index % REGISTERS] = cell;
        }
    }

    #[inline(always)]
    fn first(&self, count: usize) -> &[Cell] {
        &self.0[..count]
    }
}

impl Index<Register> for Registers {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, register: Register) -> &Cell {
        &self.0[register.index()]
    }
}

impl IndexMut<Register> for Registers {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Cell {
        &mut self.0[register.index()]
    }
}

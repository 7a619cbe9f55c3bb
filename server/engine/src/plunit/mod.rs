//! Runs the tests between `:- begin_tests` and `:- end_tests`, as SWI-Prolog's plunit would.
//! `library/plunit.pl` has the driver.

mod case;
mod report;

use tilelp_syntax::{ItemKind, Printer, Span, Subterm};

use crate::limits::Watch;
use crate::machine::Event;
use crate::program::units::{self, Unit};
use crate::search::Query;
use crate::store::{Exporter, Goals};
use crate::{Cancellation, Limits, Program, Stop};
use case::Case;

/// The most bytes of a unit's or a test's name.
const NAME_BYTES: usize = 200;

/// A test, and what came of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestResult {
    /// `unit:name`.
    pub name: String,
    /// Where its head is in the file.
    pub head: Span,
    /// Where its clause is.
    pub clause: Span,
    /// What came of it.
    pub status: TestStatus,
}

/// What came of a test. All but the first say why, in plain words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TestStatus {
    /// It does what its options expect.
    Passed,
    /// It does not.
    Failed(String),
    /// It met a limit, or something unsupported.
    Unknown(String),
    /// It is blocked, or its condition fails.
    Skipped(String),
}

impl From<Stop> for TestStatus {
    fn from(stop: Stop) -> Self {
        Self::Unknown(stop.to_string())
    }
}

/// Where each test's clause is in the file, in order.
pub fn test_spans(program: &Program) -> Vec<Span> {
    let source = program.source();
    let cases = units::units(source).into_iter().flat_map(|unit| Case::all(source, unit));
    cases.map(|case| case.item.place(case.item.span)).collect()
}

/// Runs each test of the file within `limits`, by Prolog's own search. Once cancelled, it gives
/// the results so far.
pub fn run_tests(
    program: &Program,
    limits: &Limits,
    cancellation: &Cancellation,
) -> Vec<TestResult> {
    let units = units::units(program.source());
    let wanted = units.iter().take_while(|_| !cancellation.is_cancelled());
    wanted.flat_map(|unit| run_unit(program, unit, &units, limits, cancellation)).collect()
}

fn run_unit(
    file: &Program,
    unit: &Unit,
    units: &[Unit],
    limits: &Limits,
    cancellation: &Cancellation,
) -> Vec<TestResult> {
    let ItemKind::Directive(begin) = &file.source().get(unit.start).item.kind else {
        unreachable!("a unit starts at its directive")
    };
    let begin = begin.root().arguments();
    let program = file.within(unit, units);
    let cases: Vec<_> = Case::all(file.source(), unit.clone()).collect();
    let run = |(position, case): (usize, &Case<'_>)| {
        let options = begin.iter().nth(1);
        let status = case.obstacle(options).unwrap_or_else(|| match &program {
            Ok(program) => {
                Runner { program, options, limits, cancellation }.run(case, &cases[..position])
            }
            Err(stop) => stop.clone().into(),
        });
        let printer = Printer::new(&case.item.operators).limit(NAME_BYTES);
        TestResult {
            name: format!("{}:{}", printer.print(begin.at(0)), printer.print(case.name())),
            head: case.item.place(case.clause.head().span()),
            clause: case.item.place(case.item.span),
            status,
        }
    };
    cases.iter().enumerate().take_while(|_| !cancellation.is_cancelled()).map(run).collect()
}

/// Runs the tests of one unit.
struct Runner<'a> {
    program: &'a Program,
    /// The unit's.
    options: Option<Subterm<'a>>,
    limits: &'a Limits,
    cancellation: &'a Cancellation,
}

impl Runner<'_> {
    /// A test runs alone. But plunit keeps what earlier tests assert, so a failure that may come
    /// from the lack of that counts only if it recurs after them.
    fn run(&self, case: &Case<'_>, earlier: &[Case<'_>]) -> TestStatus {
        let status = self.run_after(case, &[]);
        if !matches!(status, TestStatus::Failed(_))
            || !self.program.may_depend_on_state(case.clause.term.root())
        {
            return status;
        }
        let is_writer = |it: &&Case<'_>| {
            it.obstacle(None).is_none() && self.program.may_change_state(it.clause.term.root())
        };
        let writers: Vec<_> = earlier.iter().filter(is_writer).collect();
        if writers.is_empty() { status } else { self.run_after(case, &writers) }
    }

    fn run_after(&self, case: &Case<'_>, earlier: &[&Case<'_>]) -> TestStatus {
        let (program, memory) = (self.program, self.limits.memory);
        let goal = case.goal(self.options, earlier);
        let watch = &Watch::start(self.limits.time, self.cancellation);
        let query = Query { program, goal: goal.root(), wanted: Vec::new(), memory, watch };
        let mut machine = query.machine("$test", Goals::Plain, &[]);
        let event = machine.run(u64::MAX);
        match (event, machine.doubt.clone()) {
            // Any call may have failed for want of a clause that was not read.
            (Event::Stopped(stop), _) | (_, Some(stop)) => stop.into(),
            (Event::Yield(result), None) => {
                let result = Exporter::new(&machine.store, machine.symbols()).export(result);
                report::status(result.root(), &case.item.operators)
            }
            (Event::Paused | Event::Failed | Event::Threw(..), None) => {
                TestStatus::Failed("its options are ill-formed".into())
            }
        }
    }
}

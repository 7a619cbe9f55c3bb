//! All the tests of a file, of whichever kind, with their results.

use crate::{Analysis, Claim, Goal, Place, TestStatus};

/// Something that a file expects of its program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Test {
    /// How it is written.
    pub kind: TestKind,
    /// One line.
    pub name: String,
    /// Where it is written.
    pub place: Place,
    /// What came of it.
    pub status: TestStatus,
}

/// The ways to write a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum TestKind {
    /// A goal with pinned answers.
    Pin,
    /// A border that `% @tile` claims.
    Tile,
    /// A `% @equiv`.
    Equiv,
    /// A plunit test.
    Plunit,
}

impl Test {
    fn new(kind: TestKind, name: &str, place: Place, status: impl Into<TestStatus>) -> Self {
        let name = name.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        Self { kind, name, place, status: status.into() }
    }

    fn of_claim(kind: TestKind, claim: &Claim) -> Self {
        Self::new(kind, &claim.name, claim.place.clone(), claim.status.clone())
    }
}

impl Analysis {
    /// Whether every test has its result. Goals without pinned answers may still be running.
    pub fn is_tested(&self) -> bool {
        self.has_claims_and_tests() && !self.unsolved().any(Goal::is_pinned)
    }

    /// The tests that have a result, in the order of the text.
    pub fn test_list(&self) -> Vec<Test> {
        let pins = self.solutions().filter_map(|solution| {
            let (goal, status) = (solution.goal(), solution.pin()?);
            Some(Test::new(TestKind::Pin, &goal.text(), goal.place(), status))
        });
        let borders = self.snapshot().tile_claims();
        let units = (self.tests().iter())
            .map(|it| Test::new(TestKind::Plunit, &it.name, it.place.clone(), it.status.clone()));
        let mut all: Vec<_> = pins.chain(units).collect();
        all.extend(borders.iter().map(|it| Test::of_claim(TestKind::Tile, it)));
        all.extend(self.claims().iter().map(|it| Test::of_claim(TestKind::Equiv, it)));
        all.sort_by_key(|test| test.place.span.start);
        all
    }
}

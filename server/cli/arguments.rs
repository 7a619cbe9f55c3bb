//! The command line's grammar, and its help.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use tilelp_ide::{Bound, DoubleQuotes, Limits};

/// Live answers, proofs of failure, and tiles for logic programs.
#[derive(Debug, Parser)]
#[command(version, after_help = EXIT_STATUS)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,

    /// Print one JSON object, for tools.
    #[arg(long, global = true, display_order = 100)]
    pub(crate) json: bool,

    #[command(flatten)]
    pub(crate) reading: Reading,
}

/// How files are read.
#[derive(Debug, Args)]
pub(crate) struct Reading {
    /// What "text" is: string, codes, chars (as in Scryer and Trealla) or atom.
    #[arg(long, global = true, display_order = 99, value_name = "AS", default_value = "string", value_parser = double_quotes)]
    pub(crate) double_quotes: DoubleQuotes,

    /// The file that standard input stands for, in messages and to find imports and settings.
    #[arg(long, global = true, display_order = 99, value_name = "PATH", default_value = "<stdin>")]
    pub(crate) stdin_name: PathBuf,
}

fn double_quotes(name: &str) -> Result<DoubleQuotes, &'static str> {
    DoubleQuotes::from_name(name).ok_or("expected string, codes, chars or atom")
}

const EXIT_STATUS: &str =
    "Exit status: 0 if nothing is wrong, 1 for findings, 2 if the command could not run.";

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Run a file's goals and print their answers.
    Run(Goals),
    /// Print what an editor would mark.
    Check(Files),
    /// Give the whole account of why a goal has no answer.
    Explain(Goals),
    /// Check pinned answers, the claims of annotations, and plunit tests.
    Test(Files),
    /// Lay out programs in the usual way, in place.
    Fmt(Fmt),
    /// Print each clause's tile, and the basis for the file's symbols.
    Tiles {
        /// The program.
        file: PathBuf,

        /// Also list the ways to decompose each head.
        #[arg(short, long)]
        decompositions: bool,
    },
    /// Paste each answer's refutation tile, and check it.
    Derive(Derive),
    /// List a predicate's least Herbrand model, correct and computed answers, and resolvents.
    Semantics(Semantics),
    /// Compare two goals under each equivalence.
    Equiv(Equiv),
    /// Print a tile or a derivation as SVG or as LaTeX.
    Export(Export),
    /// Print the script with which a shell completes commands and options.
    Completions {
        /// The shell.
        shell: Shell,
    },
    /// Serve an editor on standard input and output.
    Lsp {
        /// Accepted for the clients that pass it; there is no other transport.
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Debug, Args)]
pub(crate) struct Goals {
    /// The program.
    pub(crate) file: PathBuf,

    /// Use this goal, not those in the file. May be repeated.
    #[arg(short, long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    pub(crate) goals: Vec<String>,

    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Debug, Args)]
pub(crate) struct Files {
    /// Programs, folders to search for .tlp, .pl, .plt, .pro and .prolog files, or - for standard input.
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,

    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Debug, Args)]
pub(crate) struct Fmt {
    /// Programs, folders to search for them, or - to copy standard input to standard output.
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,

    /// Write nothing: show what would change, and count that as a finding.
    #[arg(long)]
    pub(crate) check: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Budget {
    /// The most answers to look for [default: 10, or as many as it takes to check pinned ones].
    #[arg(short = 'n', long, value_name = "N", value_parser = count)]
    max_answers: Option<NonZeroUsize>,

    #[command(flatten)]
    time: Time,
}

#[derive(Debug, Args)]
pub(crate) struct Time {
    /// How long to work on each goal [default: 2].
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

#[derive(Debug, Args)]
pub(crate) struct Derive {
    #[command(flatten)]
    pub(crate) goals: Goals,

    /// Open each step into its basic tiles.
    #[arg(long)]
    pub(crate) open: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Semantics {
    /// The program.
    pub(crate) file: PathBuf,

    /// A name, or name/arity [default: every predicate of the program].
    pub(crate) predicate: Option<String>,

    #[command(flatten)]
    pub(crate) reach: Reach,
}

#[derive(Debug, Args)]
pub(crate) struct Equiv {
    /// The program.
    pub(crate) file: PathBuf,

    /// One goal.
    pub(crate) left: String,

    /// The other. A variable of the same name is the same variable.
    pub(crate) right: String,

    #[command(flatten)]
    pub(crate) reach: Reach,
}

#[derive(Debug, Args)]
pub(crate) struct Reach {
    /// The most resolution steps in a derivation [default: 16].
    #[arg(long, value_name = "N", value_parser = count)]
    steps: Option<NonZeroUsize>,

    /// The most entries in a list [default: 20].
    #[arg(short = 'n', long, value_name = "N", value_parser = count)]
    entries: Option<NonZeroUsize>,

    #[command(flatten)]
    pub(crate) time: Time,
}

#[derive(Debug, Args)]
pub(crate) struct Export {
    /// The program.
    pub(crate) file: PathBuf,

    /// Draw the tile with this name.
    #[arg(long, value_name = "NAME", required_unless_present = "goal")]
    #[arg(conflicts_with_all = ["goal", "answer", "open"])]
    pub(crate) tile: Option<String>,

    /// Draw the derivation of this goal.
    #[arg(short, long, allow_hyphen_values = true)]
    pub(crate) goal: Option<String>,

    /// Which of its answers.
    #[arg(long, value_name = "N", default_value = "1", value_parser = count)]
    pub(crate) answer: NonZeroUsize,

    /// Open each step into its basic tiles.
    #[arg(long)]
    pub(crate) open: bool,

    /// The kind of file.
    #[arg(short, long, value_enum, default_value = "svg")]
    pub(crate) format: Format,

    #[command(flatten)]
    pub(crate) time: Time,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Format {
    Svg,
    Latex,
}

impl From<Format> for tilelp_ide::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Svg => Self::Svg,
            Format::Latex => Self::Latex,
        }
    }
}

impl Budget {
    /// The limits for a goal whose own are `limits`.
    pub(crate) fn apply(&self, mut limits: Limits) -> Limits {
        limits.answers = self.max_answers.map_or(limits.answers, NonZeroUsize::get);
        limits.time = self.time.timeout.unwrap_or(limits.time);
        limits
    }
}

impl Time {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.time = self.timeout.unwrap_or(limits.time);
        limits
    }
}

impl Reach {
    pub(crate) fn bound(&self) -> Bound {
        let mut bound = Bound::default();
        bound.steps = self.steps.map_or(bound.steps, NonZeroUsize::get);
        bound.entries = self.entries.map_or(bound.entries, NonZeroUsize::get);
        bound
    }
}

fn count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number above 0")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds above 0, such as 2 or 0.5")
}

//! Compiles a clause to the machine's instructions.

mod body;
mod goals;
mod instruction;
mod liveness;
mod registers;
mod terms;

use tilelp_syntax::{Indicator, Span, Subterm};

pub(crate) use instruction::{
    Argument, Code, Expression, Instruction, Operand, REGISTERS, Register, Skip,
};
pub(crate) use liveness::live_registers;

use crate::builtins::Builtin;
use crate::store::{Goals, Record};
use crate::symbols::{Scope, Symbols};
use body::{Lowering, Sizes, Slot, Slots, TooLarge};
use goals::After;
use registers::Registers;

/// All that a clause's code depends on, besides its text.
pub(crate) struct Context<'a> {
    pub(crate) symbols: &'a Symbols,
    pub(crate) scope: Scope,
    /// The built-ins that the program defines for itself.
    pub(crate) redefined: &'a [Indicator],
}

impl Context<'_> {
    fn builtin(&self, goal: Subterm<'_>) -> Option<&'static Builtin> {
        let (name, arguments) = goal.callable()?;
        let own = |it: &Indicator| it.name == name && it.arity == arguments.len();
        Builtin::visible(name, arguments.len(), self.scope)
            .filter(|_| self.scope == Scope::System || !self.redefined.iter().any(own))
    }

    /// Whether a goal of the user's runs in the library, and never calls back.
    fn may_raise(&self, goal: Subterm<'_>) -> bool {
        self.scope == Scope::User
            && self.builtin(goal).is_some_and(|it| it.is_library() && it.goals.is_empty())
    }
}

pub(crate) struct Compiled {
    pub(crate) code: Box<[Instruction]>,
    /// The position of each instruction that runs a goal, and the span of that goal.
    pub(crate) sites: Vec<(usize, Span)>,
}

pub(crate) fn compile(
    head: Subterm<'_>,
    body: Option<Subterm<'_>>,
    context: &Context<'_>,
) -> Compiled {
    try_compile(head, body, context).unwrap_or_else(|TooLarge| {
        let record =
            Record::import_clause((head, body), Goals::Plain, context.symbols, context.scope);
        Compiled { code: Box::new([Instruction::Interpret(record)]), sites: Vec::new() }
    })
}

fn try_compile(
    head: Subterm<'_>,
    body: Option<Subterm<'_>>,
    context: &Context<'_>,
) -> Result<Compiled, TooLarge> {
    let sizes = Sizes::of(head);
    let mut lowering = Lowering::new(context, &sizes);
    let cut = lowering.new_slot();
    lowering.weigh(head)?;
    let goals = body.map_or(Ok(Vec::new()), |body| lowering.lower(body, cut))?;

    let mut compiler = Compiler {
        context,
        sizes: &sizes,
        code: Vec::new(),
        sites: Vec::new(),
        registers: Registers::new(lowering.slots),
        next_call: Vec::new(),
    };
    let arguments = (0..).map(Register).zip(head.arguments().iter());
    arguments.clone().for_each(|(register, _)| compiler.registers.hold(register));
    compiler.look_ahead(&goals);
    compiler.get_all(arguments);
    compiler.entry_height(&goals, cut);
    compiler.sequence(&goals, After { needs: &Slots::new(), is_end: true });
    Ok(Compiled { code: compiler.code.into(), sites: compiler.sites })
}

struct Compiler<'a> {
    context: &'a Context<'a>,
    sizes: &'a Sizes,
    code: Vec<Instruction>,
    sites: Vec<(usize, Span)>,
    registers: Registers,
    /// The arguments of the next call that are variables.
    next_call: Vec<Option<Slot>>,
}

impl Compiler<'_> {
    fn emit_at(&mut self, goal: Subterm<'_>, instruction: Instruction) {
        self.sites.push((self.code.len(), goal.span()));
        self.code.push(instruction);
    }
}

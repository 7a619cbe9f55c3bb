//! `workspace/executeCommand`: asks a goal, takes its search further, or stops it.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use tilelp_ide::{Analysis, Block, Document, Further, Solution, Span};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{Command, ExecuteCommandParams, Position, TextDocumentIdentifier};

use crate::background;
use crate::lanes::off_thread;
use crate::revision::{Phase, Revision};
use crate::session::Session;

const ASK: &str = "tilelp.goal.ask";
const MORE: &str = "tilelp.goal.more";
const LONGER: &str = "tilelp.goal.longer";
const STOP: &str = "tilelp.goal.stop";
pub(crate) const COMMANDS: [&str; 4] = [ASK, MORE, LONGER, STOP];

/// The one argument of each command.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Target {
    pub(crate) text_document: TextDocumentIdentifier,
    position: Option<Position>,
    goal: Option<String>,
    /// They go before the user's, for a goal that is asked.
    #[serde(default)]
    settings: Value,
}

impl Target {
    pub(crate) fn of(params: &ExecuteCommandParams) -> Result<Self> {
        let argument = params.arguments.first().unwrap_or(&Value::Null);
        Self::deserialize(argument).map_err(|error| Error::invalid_params(error.to_string()))
    }
}

pub(crate) async fn execute(
    session: &Arc<Session>,
    revision: &Arc<Revision>,
    command: &str,
    target: Target,
) -> Result<Value> {
    let text = revision.document.text();
    let offset = target.position.map(|it| session.preferences.encoding.offset(text, it));
    match (command, offset, target.goal) {
        (ASK, _, Some(goal)) => ask(session, revision, goal, &target.settings).await,
        (MORE, Some(offset), _) => go_further(session, revision, offset, Further::More).await,
        (LONGER, Some(offset), _) => go_further(session, revision, offset, Further::Longer).await,
        (STOP, offset, _) => revision.while_current(stop(revision, offset)).await,
        (ASK, ..) => Err(Error::invalid_params("missing field `goal`")),
        (MORE | LONGER, ..) => Err(Error::invalid_params("missing field `position`")),
        _ => Err(Error::invalid_params(format!("there is no command `{command}`"))),
    }
}

/// The command that applies to the goal at the start of `span`.
pub(crate) fn offer(
    session: &Session,
    revision: &Revision,
    analysis: &Analysis,
    span: Span,
) -> Option<Command> {
    let (goal, solution) = analysis.goal_near(span.start)?;
    let start = goal.place().span.start;
    let position = session.preferences.encoding.position(revision.document.text(), start);
    let target = json!({"textDocument": {"uri": revision.uri}, "position": position});
    let (title, command) = match solution.map(Solution::further) {
        None => ("Stop this goal".into(), STOP),
        Some(further) => {
            let (way, limits) = further?;
            (way.title(&limits), if way == Further::More { MORE } else { LONGER })
        }
    };
    Some(Command::new(title, command.into(), Some(vec![target])))
}

async fn ask(session: &Session, revision: &Revision, text: String, own: &Value) -> Result<Value> {
    let mut settings = session.settings();
    if let Some(complaint) = settings.update(own).pop() {
        return Err(Error::invalid_params(complaint));
    }
    let snapshot = revision.analysis().await?.snapshot().clone();
    let question = Document::new("goal", text.as_str());
    let goal = off_thread(move || snapshot.ask(question)).await?.map_err(|error| {
        let column = error.place.document.column(error.place.span.start);
        Error::invalid_params(format!("syntax error at column {column}: {}", error.message))
    })?;
    let solving = session.lanes.run(move |stop| goal.solve(&settings.limits, stop, &mut |_| {}));
    let solution = solving.await?;
    let next = solution.further().map(|(way, limits)| {
        let settings = json!({"maxAnswers": limits.answers, "timeout": limits.time.as_secs_f64()});
        let document = json!({"uri": revision.uri});
        let target = json!({"textDocument": document, "goal": text, "settings": settings});
        Command::new(way.title(&limits), ASK.into(), Some(vec![target]))
    });
    transcript(solution, next).await
}

async fn go_further(
    session: &Arc<Session>,
    revision: &Arc<Revision>,
    offset: u32,
    wanted: Further,
) -> Result<Value> {
    revision.reached(Phase::Settled).await;
    let live = revision.live().await?;
    let analysis = live.borrow().clone();
    let (goal, solution) = analysis.goal_near(offset).ok_or_else(no_goal)?;
    let solution = solution.ok_or_else(|| Error::invalid_params("this goal is still running"))?;
    // More answers may be a matter of more time, but more time gives no more than were asked for.
    let further = solution.further().filter(|(way, _)| [wanted, Further::Longer].contains(way));
    if let Some((_, limits)) = further {
        live.send_modify(|analysis| analysis.reopen(goal));
        // A task of its own, so that the search outlives a client that tires of this request.
        let (session, revision, goal) = (Arc::clone(session), Arc::clone(revision), goal.clone());
        let search = async move {
            revision.while_current(background::solve(&session, &revision, goal, limits)).await
        };
        tokio::spawn(search).await.map_err(|_| Error::internal_error())??;
    }
    let analysis = live.borrow().clone();
    let Some((_, Some(solution))) = analysis.goal_near(offset) else {
        return Err(Error::content_modified());
    };
    let next = offer(session, revision, &analysis, Span::new(offset, offset));
    transcript(solution.clone(), next).await
}

async fn stop(revision: &Revision, offset: Option<u32>) -> Result<Value> {
    revision.reached(Phase::Settled).await;
    let analysis = revision.analysis().await?;
    match offset {
        Some(offset) => revision.searches.stop(analysis.goal_near(offset).ok_or_else(no_goal)?.0),
        None => revision.searches.stop_all(),
    }
    Ok(Value::Null)
}

fn no_goal() -> Error {
    Error::invalid_params("there is no goal on this line")
}

async fn transcript(solution: Solution, next: Option<Command>) -> Result<Value> {
    off_thread(move || {
        let account = solution.account();
        let text: Vec<_> = account.iter().filter_map(Block::text).collect();
        json!({"goal": solution.goal().text(), "text": text.join("\n"), "next": next})
    })
    .await
}

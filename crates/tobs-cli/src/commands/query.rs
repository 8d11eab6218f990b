//! `tobs query`

use std::path::PathBuf;

use clap::ValueHint;
use tobs::{ArrivalMap, Error, Point, Query};
use tobs_front::{Outcome, Reply};
use tobs_io::{ColumnChoice, Input, Reader, parse_point};

use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::rows::RowArgs;
use crate::{saved, terminal};

const EXAMPLES: &str = "\
Examples:
  tobs query warehouse.tobsmap 33,4 18,14 --path
  tobs query warehouse.tobsmap --points shelves.csv --format csv --arrival-only";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A map that tobs map wrote; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The points to ask about
    #[arg(value_name = "X,Y", value_parser = parse_point, required_unless_present = "points")]
    goals: Vec<Point>,
    /// A table of more points, with the columns x, y and optionally id
    #[arg(long, value_name = "TABLE", value_hint = ValueHint::FilePath)]
    points: Option<PathBuf>,
    /// Say what a column of that table holds, as in x=Rechtswert (repeatable)
    #[arg(long = "column", value_name = "FIELD=NAME", requires = "points")]
    columns: Vec<ColumnChoice>,
    /// Leave distance and waited empty in JSON and CSV, which saves tracing each path
    #[arg(long, conflicts_with = "path")]
    arrival_only: bool,
    #[command(flatten)]
    rows: RowArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// A point that was asked about, or why its row cannot be read.
struct Question {
    id: Option<String>,
    goal: Result<Point, String>,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let budget = args.limits.enforce()?;
    Destinations::printing().spare([&*args.file].into_iter().chain(args.points.as_deref()))?;
    let (map, style) = saved::open(&args.file)?;
    let mut questions: Vec<_> = args.goals.iter().map(|&goal| Question { id: None, goal: Ok(goal) }).collect();
    if let Some(table) = &args.points {
        let mut reader = Reader::new().with_budget(budget.clone()).with_columns(args.columns.clone());
        let rows = reader.points(Input::file(table))?.into_iter();
        questions.extend(rows.map(|row| Question { id: row.id, goal: row.value.map_err(|error| error.to_string()) }));
        reader.warnings(&tobs::Scene::new()).iter().for_each(terminal::warn);
    }
    let map = map.with_budget(budget);
    if let Some(warning) = questions.iter().flat_map(|question| &question.goal).find_map(|&goal| map.rounding(goal)) {
        terminal::warn(warning);
    }

    args.rows.threads.start(questions.len())?;
    args.rows.print(
        &questions,
        false,
        style,
        |question| question.id.as_deref(),
        |question| reply(args, &map, question),
    )?;
    Ok(Exit::Done)
}

fn reply(args: &Args, map: &ArrivalMap, question: &Question) -> Result<Reply, Failure> {
    let invalid = |reason: String| (Outcome::Invalid(reason), false);
    let (outcome, rests_on_cover) = match question.goal.as_ref().map(|&goal| look_up(args, map, goal)) {
        Ok(Ok(answer)) => answer,
        Ok(Err(Error::Query(error))) => invalid(error.to_string()),
        Ok(Err(error)) => return Err(saved::failure(&args.file, error)),
        Err(reason) => invalid(reason.clone()),
    };
    let query = question.goal.as_ref().ok().map(|&goal| Query::new(map.start(), goal));
    Ok(Reply { query, solver: map.solver(), rests_on_cover, outcome, trip: None })
}

/// The answer, and whether it rests on a cover.
fn look_up(args: &Args, map: &ArrivalMap, goal: Point) -> Result<(Outcome, bool), Error> {
    let found = if args.rows.wants_paths() {
        map.path(goal)?.map(Outcome::Path)
    } else if args.arrival_only || args.rows.is_text() {
        map.arrival(goal)?.map(Outcome::Arrival)
    } else {
        map.summary(goal)?.map(Outcome::Summary)
    };
    Ok((found.unwrap_or_else(Outcome::unreachable), map.rests_on_cover(goal)?))
}

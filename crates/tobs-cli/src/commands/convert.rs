//! `tobs convert`

use tobs::Planner;
use tobs_io::Input;

use crate::args::{SceneArgs, TripArgs};
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::output::OutputArgs;
use crate::terminal;

const EXAMPLES: &str = "\
With --cover or --max-risk, moving, slanted and risky obstacles are written as the boxes that the planner avoids.

Example:
  tobs convert depot.yaml --obstacles doors.csv --robot 0.6,0.6 -o depot.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    trip: TripArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    args.output.expect_json()?;
    let budget = args.limits.enforce()?;
    let (destinations, file) = (args.output.destinations()?, &*args.scene.file);
    // A scene file may be rewritten in place. A file in any other format would be lost.
    let is_in_place = destinations.replacing(file).is_some_and(|output| Input::file(output).is_scene_file());
    if !is_in_place {
        destinations.spare([file])?;
    }
    let (scene, reader) = args.scene.read(&budget)?;
    if is_in_place {
        destinations.spare_only(reader.files().skip(usize::from(file != "-")))?;
    } else {
        destinations.spare(reader.files())?;
    }
    let mut scene = args.trip.apply(scene);
    if args.scene.resolves_obstacles() {
        let site = args.scene.prepare(scene, &reader, Planner::builder().budget(budget))?;
        site.warn();
        scene = site.planner.try_plain_scene().map_err(|error| args.scene.failure(error))?;
    } else {
        reader.warnings(&scene).iter().for_each(terminal::warn);
        scene.validate().map_err(|error| args.scene.failure(error.into()))?;
    }
    args.output.save(|out| tobs_io::write_scene(out, &scene, reader.spelling()))?;
    Ok(Exit::Done)
}

//! The rule of a fleet's scene, and plans and verdicts in words.

use std::fmt::{self, Display};

use tobs::{Agent, Number, Obstacle, Scene, Shape, Size, TrafficRule};
use tobs_fleet::{Contact, Error, Fault, Job, JobError, Paths, Plan, Verdict};

use crate::directions::Style;
use crate::loading::set;
use crate::plain::Plain;

/// All `jobs`, or so many of the first; or else the refusal.
pub fn first_jobs(mut jobs: Vec<Job>, count: Option<usize>) -> Result<Vec<Job>, String> {
    let (found, wanted) = (jobs.len(), count.unwrap_or(jobs.len()));
    if wanted > found {
        return Err(format!("--robots asks for {wanted} jobs, but the file has {found}; lower it, or leave it out"));
    }
    jobs.truncate(wanted);
    Ok(jobs)
}

/// The flag that mends `error`, in brackets and after a space. It is empty for most errors.
pub fn fleet_flag(error: &Error) -> &'static str {
    let Error::Job(fault) = error else { return "" };
    match **fault {
        JobError::Size { size, .. } if size == Size::default() => " (--robot W,H)",
        JobError::TooMany(_) => " (--robots N)",
        _ => "",
    }
}

/// `scene` for a fleet with `jobs` that was given no rule. On a grid, its agents are kept off as the robots keep off each
/// other: by the classic rule.
pub fn with_fleet_rule(scene: Scene, jobs: &[Job]) -> Scene {
    if jobs.iter().all(|job| job.is_on_grid(&scene)) { with_classic_agents(scene) } else { scene }
}

/// The same scene for the check of the plan `paths` that the fleet got.
pub fn with_rule_of(scene: Scene, paths: &Paths) -> Scene {
    if paths.rule == Some(TrafficRule::Classic) { with_classic_agents(scene) } else { scene }
}

pub fn with_classic_agents(mut scene: Scene) -> Scene {
    // The classic rule would let a robot of another speed overlap an agent.
    if scene.speed() != Number::ONE {
        return scene;
    }
    let under_rule = |obstacle: Obstacle| {
        let Shape::Agent(agent) = obstacle.shape() else { return obstacle };
        let agent = Obstacle::agent(Agent::new(agent.visits().iter().copied(), TrafficRule::Classic));
        set(set(agent, obstacle.id(), Obstacle::with_id), obstacle.source().cloned(), Obstacle::with_source)
    };
    let obstacles = scene.take_obstacles();
    scene.with_obstacles(obstacles.into_iter().map(under_rule))
}

/// A line for each robot of `plan`, with its directions if they are wanted, and then the figures.
pub fn plan_text(plan: &Plan, with_directions: bool, style: Style) -> impl Display {
    fmt::from_fn(move |f| {
        for robot in plan.robots() {
            let (name, path) = (Plain(robot.name()), robot.path());
            let (start, goal) = (path.waypoints()[0].at, path.itinerary().goal);
            writeln!(f, "{name}: {start} to {goal}: arrive {}", style.summary(path.summary()))?;
            if with_directions {
                write!(f, "{}", style.directions(path))?;
            }
        }
        let (cost, bound) = (plan.sum_of_costs(), plan.lower_bound());
        let figures = figures(plan.robots().len(), plan.rule(), cost, plan.makespan(), style);
        if cost <= bound {
            return writeln!(f, "{figures}; no plan costs less");
        }
        write!(f, "{figures}; lower bound {}", style.duration(bound))?;
        if bound > Number::ZERO {
            write!(f, " (+{:.1}%)", 100.0 * (cost - bound).to_f64() / bound.to_f64())?;
        }
        writeln!(f)
    })
}

/// The verdict on so many `robots`. `assumes_rule` says that neither the user nor the plan has named one.
pub fn verdict_text(verdict: &Verdict, robots: usize, assumes_rule: bool, style: Style) -> impl Display {
    fmt::from_fn(move |f| {
        let Some(fault) = &verdict.fault else {
            return writeln!(
                f,
                "legal: {}",
                figures(robots, verdict.rule, verdict.sum_of_costs, verdict.makespan, style)
            );
        };
        writeln!(f, "illegal: {}", Plain(fault.describe(|time| style.time(time))))?;
        match fault {
            Fault::Meeting(meeting) if meeting.contact == Contact::Follow && assumes_rule => {
                writeln!(
                    f,
                    "The rule is safe: robots keep a step clear of each other. MAPF benchmarks use --rule classic."
                )
            }
            Fault::Path { violation, .. } if violation.rests_on_cover => {
                writeln!(f, "A cover is a little larger than its obstacle: a smaller --cover may clear the path.")
            }
            Fault::Count { robots, jobs, .. } if robots < jobs => {
                writeln!(f, "To take only the first jobs, give --robots {robots}.")
            }
            _ => Ok(()),
        }
    })
}

/// "4 robots in the plane, sum of costs 90, makespan 30"
fn figures(robots: usize, rule: Option<TrafficRule>, cost: Number, makespan: Number, style: Style) -> String {
    let noun = if robots == 1 { "robot" } else { "robots" };
    let ground = rule.map_or("in the plane".to_owned(), |_| format!("under the {} rule", tobs_io::rule_name(rule)));
    format!("{robots} {noun} {ground}, sum of costs {}, makespan {}", style.duration(cost), style.duration(makespan))
}

//! Other agents' routes on a grid, in whichever format they come.

use std::rc::Rc;

use tobs::{Agent, Number, Obstacle, Point, Rect, Scene, Shape, Size, TrafficRule, Visit, Waypoint, Window};

use crate::context::Context;
use crate::error::{Error, Result, quoted};

/// How many stays are compared with the walls of the map. If x and y are swapped, many of them lie in walls.
const SAMPLED_STAYS: usize = 256;

/// What a file holds: a scene, and the routes that have yet to become obstacles in it.
pub(crate) struct Contents {
    pub(crate) scene: Scene,
    pub(crate) routes: Vec<Route>,
}

impl From<Scene> for Contents {
    fn from(scene: Scene) -> Contents {
        Contents { scene, routes: Vec::new() }
    }
}

/// A plan that is itself the scene has the robot of a grid, and no bounds.
pub(super) fn empty_scene() -> Scene {
    Scene::new().with_robot(Size::CELL)
}

/// The line of the file on which a step stands, and all after it up to the next mark.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) step: Number,
    pub(super) line: usize,
}

/// Where and when each stay of one agent begins. Over steps that are left out, it waits where it was.
pub(crate) struct Route {
    name: String,
    visits: Vec<Visit>,
    /// Takes the place of `visits` once a cell or a step does not fit those, such as one that is no whole number.
    odd: Vec<Waypoint>,
    /// By rising step. The agents of a plan with a line for each step share them.
    marks: Rc<[Mark]>,
}

/// Fails unless `step` comes after the step `before` it.
pub(super) fn check_order(before: Option<Number>, step: Number) -> Result<()> {
    match before {
        Some(before) if step <= before => {
            Err(Error::new(format!("step {step} follows step {before}"), "list the steps in rising order"))
        }
        _ => Ok(()),
    }
}

fn waypoint(visit: Visit) -> Waypoint {
    Waypoint::new((visit.x, visit.y), visit.step)
}

impl Route {
    pub(super) fn new(name: String) -> Route {
        Route { name, visits: Vec::new(), odd: Vec::new(), marks: Rc::new([]) }
    }

    /// The same, with room for so many stays.
    pub(super) fn with_room(name: String, stays: usize) -> Route {
        Route { visits: Vec::with_capacity(stays), ..Route::new(name) }
    }

    /// The number of its stays.
    pub(super) fn len(&self) -> usize {
        self.visits.len() + self.odd.len()
    }

    /// The agent is on a cell at a step that is later than all before. Returns whether that begins a stay.
    #[inline]
    pub(super) fn enter(&mut self, visit: Visit, line: usize, context: &mut Context) -> bool {
        match self.visits.last() {
            Some(last) if (last.x, last.y) == (visit.x, visit.y) => return false,
            Some(&last) if last.is_beside(visit) => self.visits.push(visit),
            _ => return self.pass(waypoint(visit), line, context),
        }
        true
    }

    /// The same for any numbers.
    pub(super) fn pass(&mut self, to: Waypoint, line: usize, context: &mut Context) -> bool {
        let from = self.len().checked_sub(1).map(|last| self.stay(last).at);
        if from == Some(to.at) {
            return false;
        }
        let gap = |a: Number, b: Number| (a.picos() - b.picos()).abs();
        if let Some(from) = from.filter(|from| gap(to.at.x, from.x) + gap(to.at.y, from.y) > Number::ONE.picos()) {
            context.warn_once("jump", || {
                let (name, assumed) = (quoted(&self.name), "the cells between are not blocked");
                let jump = format!("{name} jumps from {from} to {} at step {}", to.at, to.time);
                format!("line {line}: {jump}, and {assumed}; list every step")
            });
        }
        let whole = || {
            let [x, y] = [to.at.x, to.at.y].map(|value| value.to_i64()?.try_into().ok());
            Some(Visit { x: x?, y: y?, step: to.time.to_i64()?.try_into().ok()? })
        };
        match whole().filter(|_| self.odd.is_empty()) {
            Some(visit) => self.visits.push(visit),
            None => self.odd.extend(self.visits.drain(..).map(waypoint).chain([to])),
        }
        true
    }

    /// Ends the route.
    pub(super) fn park(self, marks: Rc<[Mark]>, context: &mut Context) -> Route {
        if self.len() == 0 {
            let advice = "so it blocks nothing; check that the solver found a plan";
            context.warn_once("no route", || format!("{} has no route, {advice}", quoted(&self.name)));
        }
        Route { marks, ..self }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// The cell of a stay, and its first step.
    pub(super) fn stay(&self, index: usize) -> Waypoint {
        self.odd.get(index).copied().unwrap_or_else(|| waypoint(self.visits[index]))
    }

    /// The line on which a stay begins.
    fn line(&self, index: usize) -> usize {
        let step = self.stay(index).time;
        self.marks[..self.marks.partition_point(|mark| mark.step <= step)].last().map_or(1, |mark| mark.line)
    }

    /// Adds the agent to `scene`: as one obstacle under `rule`; or without one, as the cells that the safe rule blocks.
    pub(crate) fn add_to(self, scene: &mut Scene, rule: Option<TrafficRule>, context: &Context) -> Result<()> {
        match rule {
            Some(rule) if !self.visits.is_empty() => {
                let source = context.source.at_line(self.line(0));
                scene.add(Obstacle::agent(Agent::new(self.visits, rule)).with_id(self.name).with_source(source));
            }
            Some(TrafficRule::Classic) if !self.odd.is_empty() => {
                let cause =
                    format!("{} does not keep to cells and steps, as the classic rule needs", quoted(&self.name));
                let remedy = "give whole numbers of at most nine digits and no negative step, or use --rule safe";
                return Err(Error::new(cause, remedy).at_line(self.line(0)));
            }
            _ => {
                for index in 0..self.len() {
                    let Waypoint { at, time } = self.stay(index);
                    let gone = (index + 1 < self.len()).then(|| self.stay(index + 1).time);
                    let cell =
                        Obstacle::cells(at, at).with_windows([Window::with_ends(Some(time - Number::ONE), gone)]);
                    scene.add(cell.with_id(&self.name).with_source(context.source.at_line(self.line(index))));
                    context.poll(scene.obstacles().len(), size_of_val(scene.obstacles()))?;
                }
            }
        }
        Ok(())
    }

    /// Its first stay outside `bounds`.
    fn first_outside(&self, bounds: Rect) -> Option<usize> {
        let floor = |value: Number| value.picos().div_euclid(Number::ONE.picos()).clamp(-1 << 40, 1 << 40) as i64;
        let (columns, rows) =
            (-floor(-bounds.min().x)..=floor(bounds.max().x), -floor(-bounds.min().y)..=floor(bounds.max().y));
        let is_outside = |visit: &Visit| !(columns.contains(&visit.x.into()) && rows.contains(&visit.y.into()));
        self.visits.iter().position(is_outside).or_else(|| self.odd.iter().position(|stay| !bounds.contains(stay.at)))
    }
}

/// One stay of an agent, and its cell.
#[derive(Clone, Copy)]
struct Sighting<'a> {
    route: &'a Route,
    index: usize,
    cell: Point,
}

/// Warns if one of `routes` leads outside `map` or into one of its walls, as in a plan for another map.
pub(crate) fn check_against(map: &Scene, routes: &[Route], context: &mut Context) {
    let sighting = |route, index| Sighting { route, index, cell: route.stay(index).at };
    let outside = map
        .bounds()
        .and_then(|bounds| routes.iter().find_map(|route| Some(sighting(route, route.first_outside(bounds)?))));
    let gap = routes.iter().map(Route::len).sum::<usize>().div_ceil(SAMPLED_STAYS).max(1);
    let (mut sample, mut passed) = (Vec::new(), 0_usize);
    for route in routes {
        let first = passed.next_multiple_of(gap) - passed;
        sample.extend((first..route.len()).step_by(gap).map(|index| sighting(route, index)));
        passed += route.len();
    }
    sample.sort_by_key(|seen| seen.cell.x);
    let inside = |cells: &Rect| {
        let from_left = &sample[sample.partition_point(|seen| seen.cell.x < cells.min().x)..];
        from_left.iter().take_while(|seen| seen.cell.x <= cells.max().x).find(|seen| cells.contains(seen.cell))
    };
    let mut walls = map.obstacles().iter().filter(|obstacle| obstacle.windows().is_none() && obstacle.risk().is_none());
    let mut blocked =
        || walls.find_map(|wall| if let Shape::Cells(cells) = wall.shape() { inside(cells) } else { None });
    let found = outside.map(|seen| (seen, "off the map")).or_else(|| blocked().map(|&seen| (seen, "a blocked cell")));
    if let Some((Sighting { route, index, cell }, place)) = found {
        let (line, name) = (route.line(index), quoted(&route.name));
        let remedy = "check that the plan is for this map, and that x and y are not swapped";
        context.warn(&format!("line {line}: {name} is on {cell}, which is {place}; {remedy}"));
    }
}

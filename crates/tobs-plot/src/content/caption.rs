//! The sentences above and below a picture.

use tobs::replay::{Replay, WaveletKind};
use tobs::{Number, Summary, Variant, Violation, ViolationKind};

use super::{Activity, Content, Fleet, FleetVerdict, Halt, Pause, Verdict, count, counted, printable};

impl Content<'_> {
    pub(crate) fn title(&self) -> Option<String> {
        self.picture.title.as_deref().map(printable)
    }

    /// What the picture shows, in a sentence or two.
    pub(crate) fn caption(&self) -> String {
        if let Some(caption) = &self.picture.caption {
            return printable(caption);
        }
        if let Some(fleet) = &self.picture.fleet {
            return self.fleet_verdict(fleet);
        }
        match self.picture.wavefront {
            Some(replay) if matches!(self.trip.verdict, Verdict::NotAsked) => self.work(replay),
            Some(replay) => format!("{} {}", self.verdict(), self.work(replay)),
            None => self.verdict(),
        }
    }

    /// What the wavefront does in the time that is shown.
    fn work(&self, replay: &Replay) -> String {
        let until = self.span.until;
        let begun = replay.wavelets.iter().filter(|wavelet| wavelet.parts.iter().any(|part| part.through.time < until));
        let of_kind = |kind| begun.clone().filter(|wavelet| wavelet.kind == kind).count();
        let [beams, combs, inside] = [WaveletKind::Beam, WaveletKind::Comb, WaveletKind::Inside].map(of_kind);
        let corners = replay.corners.iter().filter(|corner| corner.time <= until).count();
        let variant = match replay.variant {
            Variant::Naive => "naive",
            Variant::Expanding => "expanding",
            Variant::Narrowing => "narrowing",
        };
        format!(
            "By {} the {variant} algorithm has labelled {}, with {}, {} and {}{}.",
            self.words.time(until),
            counted(corners, "corner"),
            counted(begun.clone().count() - beams - combs - inside, "point wavelet"),
            counted(beams, "beam"),
            counted(combs, "comb"),
            if inside > 0 { format!(", and {} inside solids", counted(inside, "wavelet")) } else { String::new() },
        )
    }

    fn fleet_verdict(&self, Fleet { robots, verdict, .. }: &Fleet) -> String {
        let (words, all) = (&self.words, counted(robots.members.len(), "robot"));
        let times = format!(
            "from {} until {}",
            words.full_time(self.span.from),
            words.time(robots.last_time().unwrap_or(self.span.from))
        );
        match verdict {
            FleetVerdict::Planned { sum_of_costs, lower_bound } => {
                let [sum, bound] = [*sum_of_costs, *lower_bound].map(|cost| words.duration(cost));
                format!("A plan for {all}, {times}. The sum of costs is {sum}, and its lower bound {bound}.")
            }
            FleetVerdict::Legal { sum_of_costs } => {
                format!("A legal plan for {all}, {times}. The sum of costs is {}.", words.duration(*sum_of_costs))
            }
            FleetVerdict::Illegal(fault) => {
                printable(&format!("Illegal: {}.", fault.describe(|time| words.time(time))))
            }
            FleetVerdict::NoPlan(error) => {
                printable(&format!("For {all}, {}.", error.describe(|time| words.time(time))))
            }
        }
    }

    fn verdict(&self) -> String {
        let (words, depart) = (&self.words, self.words.full_time(self.span.from));
        if let Some(setback) = &self.trip.setback {
            let why = if let Verdict::Unreachable(why) = &self.trip.verdict { why.as_ref() } else { None };
            let reason = setback.describe(why.map(|why| &why.cause), |time| words.time(time));
            return printable(&format!("The trip fails: {reason}."));
        }
        let latest = self.trip.deadline.map(|time| format!(", the latest that is in time for {},", words.time(time)));
        match (&self.trip.verdict, self.trip.start) {
            (Verdict::Fastest(summary), _) => {
                format!("Leaves at {depart}{} and {}.", latest.unwrap_or_default(), self.summary(summary))
            }
            (Verdict::Unreachable(None), _) => "The goal cannot be reached.".to_owned(),
            (Verdict::Unreachable(Some(why)), _) => {
                printable(&format!("Unreachable: {}.", why.describe(|time| words.time(time))))
            }
            (Verdict::Legal, _) => {
                format!("The path is legal. It leaves at {depart} and ends at {}.", words.time(self.span.until))
            }
            (Verdict::Illegal(violation), _) => {
                let (place, time) = (words.point(violation.at), words.full_time(violation.time));
                format!("Illegal: leg {} {}, at {place} at time {time}.", violation.leg + 1, self.fault(violation))
            }
            (Verdict::NotAsked, Some(start)) if self.is_map() => {
                format!("The earliest arrival at each point, leaving {} at {depart}.", words.point(start))
            }
            (Verdict::NotAsked, _) => self.obstacle_counts(),
        }
    }

    fn summary(&self, summary: &Summary) -> String {
        let (words, waited) = (&self.words, self.words.duration(summary.waited));
        let waits = match self.trip.pauses.len() {
            0 => "never waits".to_owned(),
            1 => format!("waits once, for {waited}"),
            2 => format!("waits twice, for {waited} in all"),
            times => format!("waits {} times, for {waited} in all", count(times)),
        };
        let goal = match self.trip.other_goals.len() {
            0 => String::new(),
            others => format!(", on the best of {} goals", count(others + 1)),
        };
        let stops = match self.trip.halts.len() {
            0 => String::new(),
            stops => format!(", makes {}", counted(stops, "stop")),
        };
        format!(
            "arrives at {}{goal}. Travels {}{stops} and {waits}",
            words.time(summary.arrival),
            words.length(summary.distance)
        )
    }

    fn obstacle_counts(&self) -> String {
        let obstacles = self.stage.pieces.chunk_by(|a, b| a.obstacle == b.obstacle);
        let permanent = obstacles.clone().filter(|pieces| super::is_permanent(&pieces[0])).count();
        format!("Obstacles: {} permanent, {} timed.", count(permanent), count(obstacles.count() - permanent))
    }

    pub(crate) fn fault(&self, violation: &Violation) -> String {
        let clearance = Some(violation.clearance).filter(|&gap| gap > Number::ZERO).map(|gap| self.words.length(gap));
        match (&violation.kind, clearance) {
            (ViolationKind::Collision(name), Some(gap)) => {
                format!("comes nearer than {gap} to {}", self.name(name.index()))
            }
            (ViolationKind::OutOfBounds, Some(gap)) => format!("comes nearer than {gap} to the bounds"),
            (ViolationKind::Collision(name), _) => format!("collides with {}", self.name(name.index())),
            (ViolationKind::OutOfBounds, _) => "leaves the bounds".to_owned(),
            (ViolationKind::Diagonal, _) => "is not parallel to an axis".to_owned(),
            (ViolationKind::TooFast, _) => "is too fast".to_owned(),
            (ViolationKind::TimeNotRising, _) => "takes no time".to_owned(),
            _ => "is illegal".to_owned(),
        }
    }

    pub(crate) fn wait(&self, pause: &Pause) -> String {
        let cause = pause.obstacle.map(|obstacle| format!(" for {}", self.name(obstacle)));
        format!("waits {}{}", self.words.duration(pause.until - pause.from), cause.unwrap_or_default())
    }

    /// The dwell of a stop, and when the robot is there.
    pub(crate) fn visit(&self, halt: &Halt) -> String {
        let (words, has_dwell) = (&self.words, halt.dwell > Number::ZERO);
        let times = halt.rest().map(|[from, until]| match has_dwell {
            true => format!("{} to {}", words.moment(from), words.time(until)),
            false => words.moment(from),
        });
        let dwell = has_dwell.then(|| format!("dwell {}", words.duration(halt.dwell)));
        dwell.into_iter().chain(times).collect::<Vec<_>>().join(", ")
    }

    /// What the robot or the fleet does at `time`.
    pub(crate) fn state(&self, time: Number) -> String {
        if let Some(robots) = self.robots() {
            let [moving, waiting, arrived] = [Activity::Moving, Activity::Waiting, Activity::Arrived]
                .map(|activity| count(robots.how_many(activity, time)));
            return format!("At {}: {moving} moving, {waiting} waiting, {arrived} arrived", self.words.full_time(time));
        }
        let pause = self.trip.pauses.iter().find(|pause| pause.from <= time && time < pause.until);
        let halt =
            self.trip.halts.iter().find(|halt| halt.rest().is_some_and(|[from, until]| from <= time && time < until));
        let resting = halt.map(|halt| format!(" and rests on stop {}", halt.number));
        let doing = pause.map(|pause| format!(" and {}", self.wait(pause))).or(resting).unwrap_or_default();
        let robot = self
            .trip
            .course_until(time)
            .pop()
            .map(|now| format!(", the robot is at {}{doing}", self.words.point(now.at)));
        format!("At {}{}", self.words.full_time(time), robot.unwrap_or_default())
    }

    /// Notes on what any format leaves out or simplifies, which a reader could not tell from the picture.
    pub(crate) fn notes(&self) -> Vec<String> {
        let (drawn, all) = (self.trip.course().len(), self.trip.waypoints.len());
        let thinned =
            (drawn < all).then(|| format!("Only {} of the path's {} waypoints are drawn.", count(drawn), count(all)));
        let covered = self.stage.pieces.iter().any(|piece| piece.is_cover);
        let covered =
            covered.then(|| "Moving and slanted obstacles are drawn as the boxes that cover them.".to_owned());
        let drawn = self.stage.unfolded.and_then(|time| time.appear().zip(time.disappear()));
        let cut_short =
            drawn.filter(|&(from, until)| self.span.from < from || until < self.span.until).map(|(from, until)| {
                format!(
                    "Repeats and tracks are drawn only from {} to {}.",
                    self.words.time(from),
                    self.words.time(until)
                )
            });
        let is_grown = self.picture.wavefront.is_some() && self.stage.footprint() != Default::default();
        let grown = is_grown.then(|| {
            "The wavefront is that of the robot's centre, so obstacles act as if grown by half the robot.".to_owned()
        });
        let clearance = Some(self.stage.clearance).filter(|&gap| gap > Number::ZERO);
        let clearance = clearance.map(|gap| format!("The clearance is {}, along each axis.", self.words.length(gap)));
        thinned.into_iter().chain(covered).chain(cut_short).chain(clearance).chain(grown).collect()
    }
}

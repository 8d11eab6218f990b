//! The flags of a picture, and its making: for `tobs plot`, and for `--plot`.

use std::path::{Path, PathBuf};

use clap::{ValueEnum, ValueHint};
use tobs::{Answer, ArrivalMap, ArrivalMapBuilder, Budget, Error, Number, Point, Rect, SetbackKind, Stopped, Trip};
use tobs_io::{Spelling, Time};
use tobs_plot::Picture;

use crate::args::{Site, rectangle};
use crate::failure::Failure;
use crate::{output, terminal};

/// The region that the robot can have reached is an extra, which is given up if it takes more memory than this.
const REACH_BYTES: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Kind {
    Svg,
    Png,
    #[value(alias = "htm")]
    Html,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Picture")]
pub(crate) struct PlotArgs {
    /// Also draw the answer, to a .svg, .png or .html file
    #[arg(long = "plot", id = "picture", value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    look: LookArgs,
}

impl PlotArgs {
    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub(crate) fn plot(&self, scene: &Path, budget: &Budget) -> Result<Option<Plot<'_>>, Failure> {
        self.file.as_deref().map(|file| Plot::new(file, None, &self.look, scene, budget)).transpose()
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Picture")]
pub(crate) struct LookArgs {
    /// Show one moment: what exists, where the robot is, and all that it can have reached
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, requires = "picture")]
    at: Option<Time>,
    /// Show only this rectangle
    #[arg(long, value_name = "X1,Y1,X2,Y2", value_parser = rectangle, allow_hyphen_values = true, requires = "picture")]
    view: Option<Rect>,
    /// Make an SVG that plays the schedule in a loop
    #[arg(long, conflicts_with = "at", requires = "picture")]
    animate: bool,
    /// The heading [default: the name of the scene's file]
    #[arg(long, value_name = "TEXT", requires = "picture")]
    title: Option<String>,
    /// The width of an SVG, from 400 to 2000; a PNG has twice as many pixels [default: 1000]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(400..=2000), requires = "picture")]
    width: Option<u32>,
}

/// A picture that has been asked for.
pub(crate) struct Plot<'a> {
    file: &'a Path,
    kind: Kind,
    look: &'a LookArgs,
    title: String,
    budget: Budget,
}

/// A finished picture that is yet to be saved.
pub(crate) struct Drawing<'a> {
    file: &'a Path,
    bytes: Vec<u8>,
}

impl<'a> Plot<'a> {
    /// Refuses what cannot be written, before any work is done. Without a `kind`, the file's extension decides.
    pub(crate) fn new(
        file: &'a Path,
        kind: Option<Kind>,
        look: &'a LookArgs,
        scene: &Path,
        budget: &Budget,
    ) -> Result<Plot<'a>, Failure> {
        let refuse = |cause: &str| Failure::input(format!("{}: {cause}", file.display()));
        let kind = kind.or_else(|| Kind::from_str(file.extension()?.to_str()?, true).ok());
        let kind =
            kind.ok_or_else(|| refuse("the name does not tell the kind of picture; end it in .svg, .png or .html"))?;
        if look.animate && kind == Kind::Png {
            return Err(refuse("a PNG cannot be animated; write an SVG, or leave out --animate"));
        } else if kind == Kind::Png && output::is_terminal(file) {
            return Err(Failure::input("a PNG is not text, and standard output is a terminal; give -o FILE"));
        }
        let name = scene.file_name().filter(|_| scene != "-").unwrap_or_default().to_string_lossy();
        Ok(Plot { file, kind, look, title: look.title.clone().unwrap_or(name.into()), budget: budget.clone() })
    }

    /// Draws the answer to `trip`: its path, or why there is none.
    pub(crate) fn answer(&self, site: Site, trip: &Trip, answer: &Answer) -> Result<Drawing<'a>, Failure> {
        let start = trip.query().start;
        let reach = match answer.path() {
            Some(path) => self.reach(site, start, Some(path.waypoints()[0].time))?,
            // A robot that misses its deadline has no departure.
            None if trip.deadline().is_some() => None,
            None => self.reach(site, start, None)?,
        };
        self.draw(reach.iter().fold(answered(site, trip, answer), Picture::with_reach), site.style.spelling)
    }

    /// The map from `start`, if this picture shows the region that the robot can have reached.
    pub(crate) fn reach(
        &self,
        site: Site,
        start: Point,
        depart: Option<Number>,
    ) -> Result<Option<ArrivalMap>, Failure> {
        if self.kind != Kind::Html && !self.look.animate && self.look.at.is_none() {
            return Ok(None);
        }
        let _bar = terminal::stages(1, "finding all that the robot can reach");
        let planner = site.planner.clone().with_budget(self.budget.clone().with_memory_limit(REACH_BYTES));
        match depart.into_iter().fold(ArrivalMap::builder(), ArrivalMapBuilder::departing).build(&planner, start) {
            Ok(map) => Ok(Some(map)),
            Err(Error::Stopped(Stopped::Memory | Stopped::Horizon)) => {
                terminal::warn(
                    "the picture leaves out the region that the robot can have reached, which is too intricate",
                );
                Ok(None)
            }
            Err(error) => Err(self.failure(error.into())),
        }
    }

    pub(crate) fn draw(&self, picture: Picture, spelling: Spelling) -> Result<Drawing<'a>, Failure> {
        let LookArgs { at, view, width, animate, .. } = *self.look;
        let is_mixed = |at: Time| !at.spelling().is_number() && at.spelling().is_date() != spelling.is_date();
        if at.is_some_and(is_mixed) {
            let example = spelling.show(1_800_000_000.into());
            let remedy = if spelling.is_date() { format!("a date, as in {example}") } else { "no date".to_owned() };
            return Err(Failure::input(format!("--at: this time is not written as the scene's are; give {remedy}")));
        }
        let mut picture = picture.with_title(&self.title).with_spelling(spelling).with_budget(self.budget.clone());
        picture = at.map(Time::seconds).into_iter().fold(picture, Picture::at);
        picture = view.into_iter().fold(picture, Picture::with_view);
        picture = width.into_iter().fold(picture, Picture::with_width);

        let _bar = terminal::stages(1, "drawing");
        let bytes = match self.kind {
            Kind::Svg if animate => picture.animated_svg().map(String::into_bytes),
            Kind::Svg => picture.svg().map(String::into_bytes),
            Kind::Png => picture.png(),
            Kind::Html => picture.html().map(String::into_bytes),
        };
        Ok(Drawing { file: self.file, bytes: bytes.map_err(|error| self.failure(error))? })
    }

    fn failure(&self, error: tobs_plot::Error) -> Failure {
        match error {
            tobs_plot::Error::Library(Error::Stopped(cause)) => cause.into(),
            _ => Failure::input(format!("{}: {error}", self.file.display())),
        }
    }
}

/// The picture of the answer to `trip`: its path, or why there is none.
pub(crate) fn answered(site: Site, trip: &Trip, answer: &Answer) -> Picture<'static> {
    let blocked_leg = match answer.setback() {
        Some(setback) => (setback.kind == SetbackKind::NoWay).then_some(setback.leg),
        None => answer.path().is_none().then(|| trip.query()),
    };
    let why = blocked_leg.and_then(|leg| site.planner.explain(leg).ok().flatten());
    Picture::of_scene(site.planner).with_trip(trip, answer, why.as_ref())
}

impl Drawing<'_> {
    pub(crate) fn save(&self) -> Result<(), Failure> {
        output::save(self.file, |out| out.write_all(&self.bytes))
    }
}

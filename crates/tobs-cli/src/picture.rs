//! The flags of a picture, and its making: for `tobs plot`, and for `--plot`.

use std::path::{Path, PathBuf};

use clap::{ValueEnum, ValueHint};
use tobs::{Answer, ArrivalMap, Budget, Error, Rect, Trip};
use tobs_front::{Look, Medium, REACH_LEFT_OUT, ReachOrigin, picture_of_answer};
use tobs_io::{Spelling, Time};
use tobs_plot::Picture;

use crate::args::{Site, rectangle};
use crate::failure::Failure;
use crate::{output, terminal};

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
    look: Look,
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
        look: &LookArgs,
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
        let medium = match kind {
            Kind::Svg if look.animate => Medium::AnimatedSvg,
            Kind::Svg => Medium::Svg,
            Kind::Png => Medium::Png,
            Kind::Html => Medium::Html,
        };
        let title = look.title.clone().unwrap_or(name.into());
        let look = Look { medium, title, at: look.at, view: look.view, width: look.width };
        Ok(Plot { file, look, budget: budget.clone() })
    }

    /// Draws the answer to `trip`: its path, or why there is none.
    pub(crate) fn answer(&self, site: Site, trip: &Trip, answer: &Answer) -> Result<Drawing<'a>, Failure> {
        let reach = self.reach(site, ReachOrigin::of(trip, answer))?;
        let picture = picture_of_answer(site.planner, trip, answer);
        self.draw(reach.iter().fold(picture, Picture::with_reach), site.style.spelling)
    }

    /// The map from `origin`, if this picture shows the region that the robot can have reached.
    pub(crate) fn reach(&self, site: Site, origin: Option<ReachOrigin>) -> Result<Option<ArrivalMap>, Failure> {
        let Some(origin) = origin.filter(|_| self.look.shows_reach()) else { return Ok(None) };
        let _bar = terminal::stages(1, "finding all that the robot can reach");
        let map = origin.map(site.planner, &self.budget).map_err(|error| self.failure(error.into()))?;
        if map.is_none() {
            terminal::warn(REACH_LEFT_OUT);
        }
        Ok(map)
    }

    /// Refuses a moment that is not written as the scene's times are.
    pub(crate) fn check_moment(&self, spelling: Spelling) -> Result<(), Failure> {
        self.look.misfit(spelling).map_or(Ok(()), |refusal| Err(Failure::Input(refusal)))
    }

    pub(crate) fn draw(&self, picture: Picture, spelling: Spelling) -> Result<Drawing<'a>, Failure> {
        self.check_moment(spelling)?;
        let _bar = terminal::stages(1, "drawing");
        let bytes = self.look.draw(picture, spelling, &self.budget).map_err(|error| self.failure(error))?;
        Ok(Drawing { file: self.file, bytes })
    }

    fn failure(&self, error: tobs_plot::Error) -> Failure {
        match error {
            tobs_plot::Error::Library(Error::Stopped(cause)) => cause.into(),
            _ => Failure::input(format!("{}: {error}", self.file.display())),
        }
    }
}

impl Drawing<'_> {
    pub(crate) fn save(&self) -> Result<(), Failure> {
        output::save(self.file, |out| out.write_all(&self.bytes))
    }
}

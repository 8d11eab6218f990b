//! What a check has found.

use pyo3::prelude::*;
use tobs::{Number, Point, Violation, ViolationKind};
use tobs_io::Spelling;

use crate::subject::{Content, Subject};
use crate::values::sample;

/// It becomes a dict. Without a `reason`, the path or the plan is legal.
#[derive(IntoPyObject)]
pub(crate) struct Verdict {
    pub(crate) reason: Option<String>,
    pub(crate) leg: Option<usize>,
    /// x, y and the time.
    pub(crate) at: Option<[String; 3]>,
    pub(crate) obstacle: Option<String>,
    pub(crate) robots: Vec<String>,
    /// The sum of costs and the makespan of a fleet.
    pub(crate) figures: Option<[String; 2]>,
    pub(crate) spelling: String,
    pub(crate) subject: Subject,
}

impl Verdict {
    /// That nothing is wrong with `content`.
    pub(crate) fn legal(content: Content, spelling: Spelling) -> Verdict {
        Verdict {
            reason: None,
            leg: None,
            at: None,
            obstacle: None,
            robots: Vec::new(),
            figures: None,
            spelling: sample(spelling),
            subject: Subject::new(content, spelling),
        }
    }

    pub(crate) fn at(self, when: Option<(Point, Number)>) -> Verdict {
        Verdict { at: when.map(|(at, time)| [at.x, at.y, time].map(|number| number.to_string())), ..self }
    }

    pub(crate) fn with_violation(self, violation: &Violation) -> Verdict {
        let obstacle = match &violation.kind {
            ViolationKind::Collision(name) => Some(name.to_string()),
            _ => None,
        };
        Verdict { leg: Some(violation.leg), obstacle, ..self.at(Some((violation.at, violation.time))) }
    }
}

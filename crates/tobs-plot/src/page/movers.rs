//! The robots of a fleet and the agents of a plan, for the page.

use serde::Serialize;
use tobs::{Number, Stopped};

use super::coder::{Coder, JsonNumber, bytes};
use crate::content::{Crowd, Mover, Role};

/// For all crowds together.
const MOST_BYTES: usize = 4_500_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CodedCrowd {
    is_fleet: bool,
    is_few: bool,
    colours: Vec<&'static str>,
    members: Vec<CodedMover>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct CodedMover {
    name: String,
    size: [JsonNumber; 2],
    goal: [JsonNumber; 2],
    /// The x, y and time of each waypoint, less those of the one before.
    steps: Vec<JsonNumber>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_singled_out: bool,
}

impl CodedMover {
    fn new(coder: &Coder, mover: &Mover) -> CodedMover {
        let (mut before, mut steps) = ([Number::ZERO; 3], Vec::new());
        for waypoint in &mover.course {
            let [x, y] = coder.point(waypoint.at);
            let here = [x, y, coder.time(waypoint.time)].map(JsonNumber::value);
            steps.extend(here.into_iter().zip(before).map(|(here, before)| JsonNumber::from(here - before)));
            before = here;
        }
        CodedMover {
            name: mover.name.clone(),
            size: [mover.size.width.into(), mover.size.height.into()],
            goal: coder.point(mover.goal),
            steps,
            is_singled_out: mover.is_singled_out,
        }
    }
}

pub(super) fn crowds(coder: &Coder, notes: &mut Vec<String>) -> Result<Vec<CodedCrowd>, Stopped> {
    let room = MOST_BYTES / coder.content.crowds().count().max(1);
    let code = |crowd: &Crowd| {
        coder.content.picture.budget.check(0)?;
        let (kept, note) = crowd.fitting(room, |mover| 1 + bytes(&CodedMover::new(coder, mover)));
        notes.extend(note);
        Ok(CodedCrowd {
            is_fleet: crowd.role == Role::Robots,
            is_few: crowd.is_few(),
            colours: kept.iter().filter(|_| crowd.is_few()).map(|&index| crowd.colour(index)).collect(),
            members: kept.iter().map(|&index| CodedMover::new(coder, &crowd.members[index])).collect(),
        })
    };
    coder.content.crowds().map(code).collect()
}

//! The HTML page: the files of `page/`, and what the solver computed as JSON.

mod arrivals;
mod coder;
mod movers;
mod obstacles;
mod paths;
mod wavefront;

use serde::Serialize;

use self::arrivals::Arrivals;
use self::coder::{Coder, JsonNumber};
use self::movers::CodedCrowd;
use self::obstacles::Obstacles;
use self::paths::Paths;
use self::wavefront::Wavefront;
use crate::content::{Content, Verdict};
use crate::{Error, palette};

const TEMPLATE: &str = include_str!("../../page/index.html");
const STYLE: &str = include_str!("../../page/style.css");
/// Each module comes after those that it imports.
const MODULES: [&str; 14] = [
    include_str!("../../page/script/dom.js"),
    include_str!("../../page/script/words.js"),
    include_str!("../../page/script/camera.js"),
    include_str!("../../page/script/route.js"),
    include_str!("../../page/script/arrivals.js"),
    include_str!("../../page/script/obstacles.js"),
    include_str!("../../page/script/wavefront.js"),
    include_str!("../../page/script/mover.js"),
    include_str!("../../page/script/crowd.js"),
    include_str!("../../page/script/painter.js"),
    include_str!("../../page/script/timeline.js"),
    include_str!("../../page/script/player.js"),
    include_str!("../../page/script/gestures.js"),
    include_str!("../../page/script/main.js"),
];

/// All that the page's script is given. `page/script/data.d.ts` describes each field.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data {
    title: String,
    caption: String,
    notes: Vec<String>,
    origin: [f64; 2],
    epoch: String,
    time_places: u32,
    length_places: u32,
    view: [JsonNumber; 4],
    bounds: Option<[JsonNumber; 4]>,
    row_0_on_top: bool,
    is_grid: bool,
    is_in_metres: bool,
    robot: [f64; 2],
    clearance: f64,
    speed: f64,
    span: [JsonNumber; 2],
    moment: JsonNumber,
    start: Option<[JsonNumber; 2]>,
    goal: Option<[JsonNumber; 2]>,
    other_goals: Vec<[JsonNumber; 2]>,
    halts: Vec<Halt>,
    deadline: Option<JsonNumber>,
    fault: Option<Fault>,
    obstacles: Obstacles,
    crowds: Vec<CodedCrowd>,
    arrivals: Option<Arrivals>,
    wavefront: Option<Wavefront>,
    paths: Paths,
}

#[derive(Serialize)]
struct Halt {
    at: [JsonNumber; 2],
    rest: Option<[JsonNumber; 2]>,
    text: String,
}

#[derive(Serialize)]
struct Fault {
    at: [JsonNumber; 2],
    time: JsonNumber,
    text: String,
    cause: Option<usize>,
}

pub(crate) fn write(content: &Content) -> Result<String, Error> {
    let json = serde_json::to_string(&data(content)?).expect("the data holds only numbers and text");
    // The page is one module, in which the imported names are already declared.
    let script: Vec<&str> =
        MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import ")).collect();
    let colours: String = palette::NAMED.iter().map(|(name, colour)| format!(" --{name}: {colour};")).collect();
    // The JSON holds the user's text. It goes in last, so that nothing in it is replaced as a placeholder, and `<` is
    // escaped, so that it cannot close its script element.
    Ok(TEMPLATE
        .replace("/* style */", &format!(":root {{{colours} }}\n{STYLE}"))
        .replace("/* script */", &script.join("\n"))
        .replace("\"data goes here\"", &json.replace('<', "\\u003c")))
}

fn data(content: &Content) -> Result<Data, Error> {
    let (Content { stage, trip, words, span, .. }, coder) = (content, Coder::new(content));
    let mut notes = content.notes();
    let obstacles = Obstacles::new(&coder, &mut notes);
    let crowds = movers::crowds(&coder, &mut notes)?;
    let arrivals = content.picture.reach.map(|map| Arrivals::new(&coder, map, &mut notes)).transpose()?;
    let mut paths = Paths::new(&coder, &mut notes)?;
    let fault = trip.violation().map(|violation| Fault {
        at: coder.point(violation.at),
        time: coder.time(violation.time),
        text: content.fault(violation),
        cause: trip.obstacle_hit().map(|obstacle| paths.cause(&coder, obstacle, violation.at)),
    });
    let trouble = content.trouble().map(|trouble| {
        let (at, time) = (coder.point(trouble.at), coder.time(trouble.time.unwrap_or(span.from)));
        Fault { at, time, text: String::new(), cause: None }
    });
    let halts = trip.halts.iter().map(|halt| Halt {
        at: coder.point(halt.at),
        rest: halt.rest().map(|rest| rest.map(|time| coder.time(time))),
        text: content.visit(halt),
    });
    let opening = match &trip.verdict {
        Verdict::Illegal(violation) => violation.time,
        _ if content.is_map() => span.until,
        _ => span.from,
    };
    let moment = content.moment.unwrap_or(opening);
    Ok(Data {
        title: content.title().unwrap_or_else(|| "tobs".to_owned()),
        caption: content.caption(),
        notes,
        origin: [coder.origin.x.to_f64(), coder.origin.y.to_f64()],
        epoch: words.full_time(coder.epoch),
        time_places: words.time_places,
        length_places: words.length_places,
        view: coder.rect(content.view),
        bounds: stage.bounds.map(|bounds| coder.rect(bounds)),
        row_0_on_top: stage.row_0_on_top,
        is_grid: stage.is_grid,
        is_in_metres: stage.is_in_metres,
        robot: [stage.robot.width.to_f64(), stage.robot.height.to_f64()],
        clearance: stage.clearance.to_f64(),
        speed: stage.speed.to_f64(),
        span: [coder.time(span.from.min(moment)), coder.time(span.until.max(moment))],
        moment: coder.time(moment),
        start: trip.start.map(|start| coder.point(start)),
        goal: trip.goal.map(|goal| coder.point(goal)),
        other_goals: coder.line(&trip.other_goals),
        halts: halts.collect(),
        deadline: trip.deadline.map(|deadline| coder.time(deadline)),
        fault: fault.or(trouble),
        obstacles,
        crowds,
        arrivals,
        wavefront: content.picture.wavefront.map(|replay| Wavefront::new(&coder, replay)).transpose()?,
        paths,
    })
}

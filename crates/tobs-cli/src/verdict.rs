//! The verdict on a fleet, as programs read it.

use std::io::{self, Write};

use tobs::{Number, ViolationKind};
use tobs_fleet::{Fault, Verdict};
use tobs_io::{csv_text, json_string, rule_name};

pub(crate) fn json(out: &mut dyn Write, verdict: &Verdict) -> io::Result<()> {
    let Verdict { sum_of_costs, makespan, .. } = verdict;
    let Some(fault) = &verdict.fault else {
        let rule = rule_name(verdict.rule);
        return writeln!(
            out,
            r#"{{"status": "ok", "rule": "{rule}", "sum_of_costs": {sum_of_costs}, "makespan": {makespan}}}"#
        );
    };
    let robots: Vec<String> = fault.robots().iter().map(|robot| json_string(&robot.to_string())).collect();
    let [x, y, t] = place_and_time(fault, "null");
    let obstacle = obstacle(fault).as_deref().map_or("null".to_owned(), json_string);
    write!(out, r#"{{"status": "illegal", "robots": [{}], "x": {x}, "y": {y}, "t": {t}, "#, robots.join(", "))?;
    writeln!(out, r#""obstacle": {obstacle}, "reason": {}}}"#, json_string(&fault.to_string()))
}

pub(crate) fn csv(out: &mut dyn Write, verdict: &Verdict) -> io::Result<()> {
    writeln!(out, "status,rule,sum_of_costs,makespan,robot,other_robot,x,y,t,obstacle,reason")?;
    let Some(fault) = &verdict.fault else {
        return writeln!(out, "ok,{},{},{},,,,,,,", rule_name(verdict.rule), verdict.sum_of_costs, verdict.makespan);
    };
    let [robot, other] = [0, 1].map(|index| fault.robots().get(index).map(ToString::to_string));
    let [robot, other, obstacle, reason] = [robot, other, obstacle(fault), Some(fault.to_string())]
        .map(|text| csv_text(&text.unwrap_or_default()).into_owned());
    let [x, y, t] = place_and_time(fault, "");
    writeln!(out, "illegal,,,,{robot},{other},{x},{y},{t},{obstacle},{reason}")
}

fn place_and_time(fault: &Fault, missing: &str) -> [String; 3] {
    let show = |value: Option<Number>| value.map_or(missing.to_owned(), |value| value.to_string());
    [fault.at().map(|at| at.x), fault.at().map(|at| at.y), fault.time()].map(show)
}

fn obstacle(fault: &Fault) -> Option<String> {
    let Fault::Path { violation, .. } = fault else { return None };
    let ViolationKind::Collision(name) = &violation.kind else { return None };
    Some(name.to_string())
}

//! The text files in which MAPF solvers write their plans.
//!
//! LaCAM and pibt2 write a line for each step, `t:(x,y),(x,y),...`, under lines `key=value`. MAPF-LNS2, EECBS and PBS
//! write a line for each agent, `Agent 0:(row,column)->(row,column)->...`.

use std::rc::Rc;

use tobs::{Number, Point, Visit, Waypoint};

use super::agent::{self, Contents, Mark, Route};
use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::number::parse_number;
use crate::syntax::text::{Line, lines};

const SEPARATORS: [char; 3] = [',', ';', '\t'];
/// How far down a plan must show what it is.
const MOST_PREAMBLE_LINES: usize = 100;
const POLLED_BYTES: usize = 1 << 14;
/// A route begins with room for a stay on each line, up to this many.
const USUAL_STAYS: usize = 128;

fn is_filler(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(&c)
}

/// The step and the cells of a line `t:(x,y),...`.
fn split_step(line: &str) -> Option<(u64, &str)> {
    let (step, cells) = line.split_once(':')?;
    step.trim_end().parse().ok().zip(Some(cells.trim_start()).filter(|cells| cells.starts_with('(')))
}

/// The number and the cells of a line `Agent 0:(row,column)->...`.
fn split_route(line: &str) -> Option<(u64, &str)> {
    let rest = line.get(5..).filter(|_| line[..5].eq_ignore_ascii_case("agent"))?;
    let (number, cells) = rest.split_once(':')?;
    number.trim().parse().ok().zip(Some(cells.trim_start()))
}

fn is_route(line: &Line) -> bool {
    split_route(line.text).is_some_and(|(_, cells)| cells.starts_with('(') || cells.contains("->"))
}

/// The value in a solver's line `key=value`.
fn setting<'a>(line: &Line<'a>, key: &str) -> Option<&'a str> {
    line.text
        .split_once('=')
        .filter(|(name, _)| name.trim_end().eq_ignore_ascii_case(key))
        .map(|(_, value)| value.trim())
}

fn is_preamble(line: &Line) -> bool {
    !line.text.starts_with(|c: char| c.is_ascii_digit() || c == '(') && !is_route(line)
}

pub(super) fn is_plan(text: &str) -> bool {
    let top = || lines(text).take(MOST_PREAMBLE_LINES);
    let is_solver_log = |key| top().take_while(is_preamble).any(|line| setting(&line, key).is_some());
    top().find(|line| !is_preamble(line)).is_some_and(|line| split_step(line.text).is_some() || is_route(&line))
        || is_solver_log("solved") && is_solver_log("agents")
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Contents> {
    let preamble = || lines(text).take_while(is_preamble);
    let says_unsolved = |line: &Line| setting(line, "solved").is_some_and(|value| value.starts_with(['0', 'f', 'F']));
    let unsolved = preamble().find(says_unsolved);
    // pibt2 lists the tasks of pickup and delivery above the steps, in lines that begin with a number too.
    let has_tasks = preamble().any(|line| setting(&line, "task").is_some());
    let is_above_steps = |line: &Line| if has_tasks { split_step(line.text).is_none() } else { is_preamble(line) };
    let is_content = |line: &Line| !line.text.starts_with('#') && !line.text.chars().all(is_filler);
    let mut body = lines(text).skip_while(is_above_steps).filter(is_content).peekable();
    let is_by_agent = match (body.peek(), unsolved) {
        (None, Some(line)) => {
            let remedy = "run the solver again with more time or fewer agents";
            return Err(Error::new("the solver found no plan (solved=0)", remedy).at_line(line.number));
        }
        (None, None) => {
            return Err(Error::new("the solver's log holds no steps", "run the solver again without its short log"));
        }
        (Some(first), _) => is_route(first),
    };
    if let Some(line) = unsolved {
        let consequence = "so each agent is taken to stay for ever where the plan breaks off";
        context.warn(&format!("line {}: the solver did not finish (solved=0), {consequence}", line.number));
    }
    let mut plan = Plan { bytes: text.len(), ..Plan::default() };
    for line in body {
        let read = if is_by_agent { plan.read_route(line, context) } else { plan.read_step(line, context) };
        read.and_then(|()| context.check_count(plan.stays)).map_err(|error| error.at_line(line.number))?;
        // A line may hold thousands of cells or one, so the clock is read by the bytes that have passed.
        if line.offset / POLLED_BYTES != (line.offset + line.text.len() + 1) / POLLED_BYTES {
            context.budget.check(plan.stays * size_of::<Visit>())?;
        }
    }
    let mut routes = plan.routes;
    if !is_by_agent {
        let marks: Rc<[Mark]> = plan.marks.into();
        routes = routes.into_iter().map(|route| route.park(Rc::clone(&marks), context)).collect();
    }
    Ok(Contents { scene: agent::empty_scene(), routes })
}

fn malformed(text: &str, form: &str) -> Error {
    Error::new(format!("cannot read {}", quoted(text)), format!("write each {form}"))
}

/// The first two numbers in the brackets at the start of `text`, and what follows the brackets.
#[inline]
fn split_cell<'a>(text: &'a str, form: &str) -> Result<(Point, &'a str)> {
    let parts = text.strip_prefix('(').and_then(|rest| {
        let (x, mark, rest) = split_field(rest)?;
        let (y, mut last_mark, mut rest) = split_field(rest).filter(|_| mark != b')')?;
        while last_mark != b')' {
            (_, last_mark, rest) = split_field(rest)?;
        }
        Some((x, y, rest))
    });
    let (x, y, after) = parts.ok_or_else(|| malformed(text, form))?;
    Ok((Point::new(parse_number(x)?, parse_number(y)?), after))
}

/// A field within brackets, the separator or closing bracket that ends it, and what follows that.
#[inline]
fn split_field(text: &str) -> Option<(&str, u8, &str)> {
    let end = text.bytes().position(|byte| matches!(byte, b',' | b';' | b'\t' | b'(' | b')'))?;
    let mark = Some(text.as_bytes()[end]).filter(|&mark| mark != b'(')?;
    Some((&text[..end], mark, &text[end + 1..]))
}

/// The whole number of up to nine digits at `at`, and the place after the byte `end` that must follow it.
#[inline(always)]
fn plain_number(bytes: &[u8], at: usize, end: u8) -> Option<(i32, usize)> {
    let mut value = 0;
    for (length, &byte) in bytes.get(at..)?.iter().take(10).enumerate() {
        if !byte.is_ascii_digit() {
            return (byte == end && length > 0).then_some((value as i32, at + length + 1));
        }
        value = 10 * value + u64::from(byte - b'0');
    }
    None
}

/// The numbers of `12,34)` at the beginning of `word`, and its length, unless one has more than four digits.
///
/// It has no branch on the count of digits, which a processor cannot foresee.
#[inline(always)]
fn short_pair(word: [u8; 8]) -> Option<([i32; 2], usize)> {
    const EACH: u64 = u64::MAX / 0xff;
    let digits = u64::from_le_bytes(word) ^ (EACH * u64::from(b'0'));
    // The top bit of each byte that is no digit.
    let marks = (digits | ((digits & (EACH * 0x7f)) + EACH * (0x80 - 10))) & (EACH * 0x80);
    let [comma, end] = [marks, marks & marks.wrapping_sub(1)].map(|marks| marks.trailing_zeros() as usize / 8);
    let lengths = [comma, end.wrapping_sub(comma + 1)];
    if word.get(end) != Some(&b')') || word[comma] != b',' || lengths.iter().any(|length| !(1..=4).contains(length)) {
        return None;
    }
    // Each number gets half of a word, with zeros before it. Then neighbours are joined: first digits, then pairs.
    let padded = |first: usize, length: usize| u64::from(((digits >> (8 * first)) as u32) << (32 - 8 * length));
    let both = padded(0, lengths[0]) | padded(comma + 1, lengths[1]) << 32;
    let pairs = (10 * both + (both >> 8)) & 0x00ff_00ff_00ff_00ff;
    let numbers = 100 * pairs + (pairs >> 16);
    Some(([numbers as u16, (numbers >> 32) as u16].map(i32::from), end + 1))
}

/// The cell `(12,34)` at `at`, written as solvers do, and the place after the `separator` or the end that follows it.
#[inline(always)]
fn plain_cell(bytes: &[u8], at: usize, separator: &[u8]) -> Option<([i32; 2], usize)> {
    let inside = bytes[at..].strip_prefix(b"(")?;
    let (cell, at) = match inside.first_chunk().and_then(|&word| short_pair(word)) {
        Some((cell, length)) => (cell, at + 1 + length),
        None => {
            let (first, at) = plain_number(bytes, at + 1, b',')?;
            plain_number(bytes, at, b')').map(|(second, at)| ([first, second], at))?
        }
    };
    let is_separated = bytes[at..].starts_with(separator);
    (is_separated || at == bytes.len()).then_some((cell, at + separator.len()))
}

/// Fills `cells` with those of `text`. Returns false unless all are [plain](plain_cell), which is far quicker to read.
#[inline(always)]
fn read_plain(text: &str, separator: &[u8], cells: &mut Vec<[i32; 2]>) -> bool {
    let mut at = 0;
    cells.clear();
    while at < text.len() {
        let Some((cell, next)) = plain_cell(text.as_bytes(), at, separator) else { return false };
        cells.push(cell);
        at = next;
    }
    true
}

/// What has been read so far.
#[derive(Default)]
struct Plan {
    /// The length of the file.
    bytes: usize,
    routes: Vec<Route>,
    /// The steps, in a file with a line for each.
    marks: Vec<Mark>,
    /// The number of stays on all routes.
    stays: usize,
    /// Room for the cells of one line.
    cells: Vec<[i32; 2]>,
    /// Those of the line before, if that was plain. Most agents of a long plan are parked, and this shows it at once.
    cells_before: Vec<[i32; 2]>,
}

impl Plan {
    fn read_step(&mut self, line: Line, context: &mut Context) -> Result<()> {
        const FORM: &str = "step as t:(x,y),(x,y),...";
        let (step, mut rest) = split_step(line.text).ok_or_else(|| malformed(line.text, FORM))?;
        if let Ok(step) = u32::try_from(step)
            && read_plain(rest, b",", &mut self.cells)
        {
            self.begin_step(step.into(), self.cells.len(), line, context)?;
            for (index, (route, &[x, y])) in self.routes.iter_mut().zip(&self.cells).enumerate() {
                if self.cells_before.get(index) != Some(&[x, y]) {
                    self.stays += usize::from(route.enter(Visit { x, y, step }, line.number, context));
                }
            }
            std::mem::swap(&mut self.cells, &mut self.cells_before);
        } else {
            let mut cells = Vec::with_capacity(self.routes.len());
            while !rest.is_empty() {
                let (cell, mut after) = split_cell(rest, FORM)?;
                // pibt2 adds the agent's target and task, as in `(3,0)->(3,1):7`. The task is -1 when it has none.
                if let Some(target) = after.strip_prefix("->") {
                    let task = split_cell(target, FORM)?.1.strip_prefix(':').ok_or_else(|| malformed(rest, FORM))?;
                    after = task.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
                }
                context.push(&mut cells, cell)?;
                rest = after.trim_start_matches(is_filler);
            }
            self.begin_step(step.into(), cells.len(), line, context)?;
            for (route, cell) in self.routes.iter_mut().zip(cells) {
                self.stays += usize::from(route.pass(Waypoint::new(cell, step), line.number, context));
            }
            self.cells_before.clear();
        }
        Ok(())
    }

    /// Notes a line with this many `agents`. The first line names them.
    fn begin_step(&mut self, step: Number, agents: usize, line: Line, context: &Context) -> Result<()> {
        if self.routes.is_empty() {
            context.check_count(agents)?;
            let stays = (self.bytes / line.text.len()).min(USUAL_STAYS);
            context.budget.check(agents * (size_of::<Route>() + stays * size_of::<Visit>()))?;
            self.routes.extend((0..agents).map(|index| Route::with_room(format!("agent {index}"), stays)));
        } else if agents != self.routes.len() {
            let cause = format!("the step has {agents} agents, but the first has {}", self.routes.len());
            return Err(Error::new(cause, "list every agent in every step"));
        }
        agent::check_order(self.marks.last().map(|mark| mark.step), step)?;
        self.marks.push(Mark { step, line: line.number });
        Ok(())
    }

    fn read_route(&mut self, line: Line, context: &mut Context) -> Result<()> {
        const FORM: &str = "route as Agent 0:(row,column)->(row,column)->...";
        let (number, mut rest) = split_route(line.text).ok_or_else(|| malformed(line.text, FORM))?;
        let mut route = Route::new(format!("agent {number}"));
        if read_plain(rest, b"->", &mut self.cells) {
            for (&[y, x], step) in self.cells.iter().zip(0..) {
                route.enter(Visit { x, y, step }, line.number, context);
            }
            rest = "";
        }
        for step in 0_usize.. {
            if rest.is_empty() {
                break;
            }
            let (row_first, after) = split_cell(rest, FORM)?;
            route.pass(Waypoint::new((row_first.y, row_first.x), step), line.number, context);
            context.poll(step, route.len() * size_of::<Visit>())?;
            let after = after.trim_start();
            rest = after.strip_prefix("->").unwrap_or(after).trim_start_matches(is_filler);
        }
        self.stays += route.len();
        let route = route.park(Rc::new([Mark { step: Number::ZERO, line: line.number }]), context);
        context.push(&mut self.routes, route)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_in_one_word_is_read_as_it_is_digit_by_digit() {
        const BYTES: [u8; 7] = *b"079,):\xb9";
        for case in 0..BYTES.len().pow(7) {
            let byte = |place: usize| BYTES[case / BYTES.len().pow(place as u32) % BYTES.len()];
            let word: [u8; 8] = std::array::from_fn(|place| if place < 7 { byte(place) } else { b')' });
            let slowly = plain_number(&word, 0, b',').filter(|&(_, at)| at <= 5).and_then(|(first, middle)| {
                let (second, at) = plain_number(&word, middle, b')')?;
                (at - middle <= 5).then_some(([first, second], at))
            });
            assert_eq!(short_pair(word), slowly, "{word:?}");
        }
    }
}

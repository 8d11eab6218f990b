//! A Moving AI map, and plain CSV tables of closures and trips.

use super::{Cell, Closure, Grid, Trip};

const CLOSURES_HEADER: &str = "x1,y1,x2,y2,appear,disappear";
const TRIPS_HEADER: &str = "from_x,from_y,to_x,to_y";

/// What is wrong with one of the three files.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: expected {expected}")]
pub struct BadFile {
    line: usize,
    expected: String,
}

impl BadFile {
    pub(super) fn new(line: usize, expected: String) -> BadFile {
        BadFile { line, expected }
    }
}

impl Grid {
    /// Reads a Moving AI map.
    pub fn parse(map: &str) -> Result<Grid, BadFile> {
        let header = map.lines().take_while(|line| line.trim() != "map").count() + 1;
        let rows: Vec<&str> = map.lines().skip(header).filter(|row| !row.is_empty()).collect();
        let width = rows.first().ok_or(BadFile { line: header, expected: "\"map\", then rows of cells".into() })?.len();
        let mut free = Vec::with_capacity(width * rows.len());
        for (index, row) in rows.iter().enumerate() {
            if row.len() != width {
                return Err(BadFile { line: header + index + 1, expected: format!("{width} cells") });
            }
            free.extend(row.bytes().map(|cell| matches!(cell, b'.' | b'G' | b'S')));
        }
        Ok(Grid { width: width as u32, height: rows.len() as u32, free, closures: Vec::new() })
    }

    /// Adds the closures in a table, cut to the grid.
    pub fn parse_closures(mut self, table: &str) -> Result<Grid, BadFile> {
        for [x1, y1, x2, y2, appear, disappear] in rows(table, CLOSURES_HEADER)? {
            let lo = Cell { x: x1.min(x2), y: y1.min(y2) };
            let hi = Cell { x: x1.max(x2).min(self.width - 1), y: y1.max(y2).min(self.height - 1) };
            if lo.x <= hi.x && lo.y <= hi.y {
                self.closures.push(Closure { lo, hi, appear, disappear });
            }
        }
        Ok(self)
    }

    /// Its cells as a Moving AI map.
    pub fn map_text(&self) -> String {
        let mut text = format!("type octile\nheight {}\nwidth {}\nmap\n", self.height, self.width);
        for row in self.free.chunks(self.width as usize) {
            text.extend(row.iter().map(|&free| if free { '.' } else { '@' }).chain(['\n']));
        }
        text
    }

    /// Its closures as a table.
    pub fn closures_text(&self) -> String {
        table(CLOSURES_HEADER, self.closures.iter().map(|c| [c.lo.x, c.lo.y, c.hi.x, c.hi.y, c.appear, c.disappear]))
    }
}

impl Trip {
    /// Reads a table of trips. Further columns are ignored.
    pub fn parse_all(table: &str) -> Result<Vec<Trip>, BadFile> {
        let trip = |[x, y, to_x, to_y]: [u32; 4]| Trip { from: Cell { x, y }, to: Cell { x: to_x, y: to_y } };
        Ok(rows(table, TRIPS_HEADER)?.into_iter().map(trip).collect())
    }

    /// `trips` as a table.
    pub fn text(trips: &[Trip]) -> String {
        table(TRIPS_HEADER, trips.iter().map(|Trip { from, to }| [from.x, from.y, to.x, to.y]))
    }
}

fn rows<const N: usize>(table: &str, header: &str) -> Result<Vec<[u32; N]>, BadFile> {
    if !table.starts_with(header) {
        return Err(BadFile { line: 1, expected: format!("the header {header}") });
    }
    let row = |(index, line): (usize, &str)| {
        let numbers: Option<Vec<u32>> = line.split(',').take(N).map(|field| field.trim().parse().ok()).collect();
        let row = numbers.and_then(|numbers| numbers.try_into().ok());
        row.ok_or_else(|| BadFile { line: index + 1, expected: format!("{N} whole numbers, none negative") })
    };
    table.lines().enumerate().skip(1).filter(|(_, line)| !line.is_empty()).map(row).collect()
}

fn table<const N: usize>(header: &str, rows: impl Iterator<Item = [u32; N]>) -> String {
    rows.fold(format!("{header}\n"), |text, row| text + &row.map(|number| number.to_string()).join(",") + "\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use crate::grid::maps;

    #[test]
    fn what_is_written_is_read_back() {
        let rng = &mut Rng::new(1);
        let grid = maps::rooms(rng, 70).with_closures(rng, 30, 100);
        let trips = grid.trips(rng, 5);
        assert_eq!(Grid::parse(&grid.map_text()).unwrap().parse_closures(&grid.closures_text()), Ok(grid));
        assert_eq!(Trip::parse_all(&Trip::text(&trips)), Ok(trips));
    }

    #[test]
    fn a_short_row_is_refused_by_its_line() {
        assert_eq!(
            Grid::parse("height 2\nwidth 3\nmap\n...\n..\n").unwrap_err().to_string(),
            "line 5: expected 3 cells"
        );
    }
}

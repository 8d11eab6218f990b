//! The cells that the shortest routes can use, and how far it is from each to the end.
//!
//! A flood from the start finds every cell that might lie on such a route. A second one runs back from the end over the
//! same cells, and goes on only where the two distances add up to no more than the route's length. It takes no heed of
//! time, so its distances are lower bounds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;
use tobs_geom::{SlotBox, Stopped};
use tobs_zone::internal::{Passage, Terrain};

use super::effort::{Effort, Finding};
use super::shortest::{Flood, Link, Mark, RoomId, Wanted};
use super::stretch::{Stretch, footprint};

/// One cell of a corridor.
pub(super) struct Section {
    pub(super) region: SlotBox,
    /// Where the ways to the end leave it, and how long they are from there. None, if it lies off the corridor.
    pub(super) exits: SmallVec<[Mark; 2]>,
    pub(super) doors: Vec<Door>,
}

/// A way into another section.
pub(super) struct Door {
    pub(super) to: RoomId,
    pub(super) passage: Passage,
}

/// The sections of the corridor, by [`RoomId`]; `None` if that takes more than `effort` allows.
pub(super) fn find(terrain: &Terrain, stretch: &Stretch, effort: &mut Effort) -> Result<Option<Vec<Section>>, Stopped> {
    let mut flood = Flood::new(terrain, stretch, Wanted::AllAsShort);
    if matches!(flood.run(effort)?, Finding::Unknown) {
        return Ok(None);
    }
    flood.links.sort_unstable();
    flood.links.dedup();
    let mut sections: Vec<Section> = flood
        .rooms
        .iter()
        .map(|room| Section { region: *room.region, exits: SmallVec::new(), doors: Vec::new() })
        .collect();

    let (end, length) = (Mark { distance: 0, at: stretch.to.waypoint.at }, stretch.known.distance());
    let last_rooms = (0..).map(RoomId).zip(&sections).filter(|(_, section)| stretch.to.is_in(&section.region));
    let mut queue: BinaryHeap<_> = last_rooms.map(|(room, _)| Reverse((end, room))).collect();
    while let Some(Reverse((exit, room))) = queue.pop() {
        let exits = &mut sections[room.0 as usize].exits;
        effort.spent += 1 + exits.len();
        if effort.is_over()? {
            return Ok(None);
        } else if exits.iter().any(|rival| rival.covers(exit)) {
            continue;
        }
        exits.push(exit);
        let first = flood.links.partition_point(|link| link.to < room);
        for &Link { from, .. } in flood.links[first..].iter().take_while(|link| link.to == room) {
            let exit = exit.onto(footprint(&sections[from.0 as usize].region));
            effort.spent += 2;
            if flood.entries(from).any(|entry| entry.distance_to(exit.at) + exit.distance <= length) {
                queue.push(Reverse((exit, from)));
            }
        }
    }

    for &Link { from, to } in &flood.links {
        let Ok([section, next]) = sections.get_disjoint_mut([from.0 as usize, to.0 as usize]) else { continue };
        if !section.exits.is_empty() && !next.exits.is_empty() {
            section.doors.extend(Passage::between(&section.region, &next.region).map(|passage| Door { to, passage }));
        }
    }
    Ok(Some(sections))
}

//! The fields that files give, and the names that they go by. A test holds `docs/files.md` to this table.

/// Something that a column or property can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    X1,
    Y1,
    X2,
    Y2,
    X,
    Y,
    CentreX,
    CentreY,
    Width,
    Height,
    T,
    Appear,
    Disappear,
    Duration,
    During,
    Every,
    Until,
    Date,
    AppearDate,
    DisappearDate,
    Id,
    Kind,
    FromX,
    FromY,
    ToX,
    ToY,
    Depart,
    ViaX,
    ViaY,
    Dwell,
    ArriveBy,
}

/// The sort of value in a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Length,
    /// A point in time.
    Moment,
    /// A length of time.
    Period,
    /// The date that goes with a clock time in another column.
    Day,
    Text,
}

/// How sure it is that a name means a field, from the surest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// The user said so.
    Chosen,
    /// It is the field's own name.
    Own,
    Usual,
    /// It could also mean something else, so the user is told how it is read.
    Guessed,
}

/// A field that a name could mean.
#[derive(Clone, Copy)]
pub(crate) struct Meaning {
    pub(crate) field: Field,
    pub(crate) certainty: Certainty,
}

struct Entry {
    field: Field,
    name: &'static str,
    measure: Measure,
    usual: &'static [&'static str],
    guessed: &'static [&'static str],
}

const fn entry(field: Field, name: &'static str, measure: Measure, usual: &'static [&'static str]) -> Entry {
    Entry { field, name, measure, usual, guessed: &[] }
}

impl Entry {
    const fn guessing(self, guessed: &'static [&'static str]) -> Entry {
        Entry { guessed, ..self }
    }
}

/// One entry for each field, in their order.
#[rustfmt::skip]
static ENTRIES: [Entry; 31] = {
    use Field::*;
    use Measure::*;
    [
        entry(X1, "x1", Length, &["x0", "min_x", "start_x", "begin_x", "left"]),
        entry(Y1, "y1", Length, &["y0", "min_y", "start_y", "begin_y", "bottom"]),
        entry(X2, "x2", Length, &["max_x", "end_x", "right"]),
        entry(Y2, "y2", Length, &["max_y", "end_y", "top"]),
        entry(X, "x", Length, &[
            "pos_x", "position_x", "pose_x", "loc_x", "location_x", "coord_x", "coordinate_x", "cell_x", "grid_x",
            "easting", "col", "column",
        ]),
        entry(Y, "y", Length, &[
            "pos_y", "position_y", "pose_y", "loc_y", "location_y", "coord_y", "coordinate_y", "cell_y", "grid_y",
            "northing", "row",
        ]),
        entry(CentreX, "centre_x", Length, &["center_x", "c_x"]),
        entry(CentreY, "centre_y", Length, &["center_y", "c_y"]),
        entry(Width, "width", Length, &["w", "size_x", "size", "diameter"]),
        entry(Height, "height", Length, &["h", "size_y", "size", "diameter"]),
        entry(T, "t", Moment, &["time", "timestamp", "datetime", "stamp", "ts", "step", "sec", "seconds"])
            .guessing(&["frame", "tick"]),
        entry(Appear, "appear", Moment, &[
            "appears", "start", "starts", "begin", "begins", "since", "t0", "t1", "from_t", "from_time", "closed_from",
            "closed_since", "blocked_from", "occupied_from", "active_from", "valid_from", "closure_start",
            "window_start",
        ]).guessing(&["from"]),
        entry(Disappear, "disappear", Moment, &[
            "disappears", "end", "ends", "stop", "finish", "till", "expires", "t2", "to_t", "to_time", "closed_until",
            "closed_till", "closed_to", "blocked_until", "blocked_to", "occupied_until", "occupied_to", "active_until",
            "active_to", "valid_until", "valid_to", "closure_end", "window_end",
        ]).guessing(&["to"]),
        entry(Duration, "duration", Period, &["dur", "lasts", "closed_for", "blocked_for"]),
        entry(During, "during", Text, &[]),
        entry(Every, "every", Period, &["repeat_every", "repeats_every", "period", "cycle", "cycle_time"])
            .guessing(&["interval"]),
        entry(Until, "until", Moment, &["repeat_until", "repeats_until"]),
        entry(Date, "date", Day, &["day", "depart_date", "departure_date"]),
        entry(AppearDate, "appear_date", Day, &["start_date", "begin_date", "from_date"]),
        entry(DisappearDate, "disappear_date", Day, &["end_date", "to_date", "until_date"]),
        entry(Id, "id", Text, &[
            "name", "label", "obstacle", "object", "door", "track", "vehicle", "robot", "agent", "agv", "amr",
            "forklift", "asset", "device", "tag", "job", "trip", "task", "query",
        ]),
        entry(Kind, "kind", Text, &[]),
        entry(FromX, "from_x", Length, &["start_x", "start_col", "source_x", "src_x", "origin_x", "pickup_x", "sx"]),
        entry(FromY, "from_y", Length, &["start_y", "start_row", "source_y", "src_y", "origin_y", "pickup_y", "sy"]),
        entry(ToX, "to_x", Length, &[
            "goal_x", "goal_col", "end_x", "target_x", "destination_x", "dest_x", "dst_x", "dropoff_x", "delivery_x",
            "gx",
        ]),
        entry(ToY, "to_y", Length, &[
            "goal_y", "goal_row", "end_y", "target_y", "destination_y", "dest_y", "dst_y", "dropoff_y", "delivery_y",
            "gy",
        ]),
        entry(Depart, "depart", Moment, &["departs", "departure", "leave", "leaves", "start_time", "start_t", "t0"])
            .guessing(&["start", "time", "t", "timestamp", "release", "ready", "earliest"]),
        entry(ViaX, "via_x", Length, &["via_col", "stop_x", "waypoint_x"]),
        entry(ViaY, "via_y", Length, &["via_row", "stop_y", "waypoint_y"]),
        entry(Dwell, "dwell", Period, &["dwell_time", "via_dwell", "stop_dwell", "waypoint_dwell", "service_time"]),
        entry(ArriveBy, "arrive_by", Moment, &["arrive_before", "latest_arrival"]),
    ]
};

/// Words that may stand before or after the name of a moment, as in `start_time`, or of an id, as in `robot_id`.
const MOMENT_WORDS: &[&str] = &["time", "t", "at", "timestamp", "datetime", "ts", "step", "utc", "local", "unix"];
const ID_WORDS: &[&str] = &["id", "name", "no", "number"];

impl Field {
    pub(crate) fn all() -> impl Iterator<Item = Field> {
        ENTRIES.iter().map(|entry| entry.field)
    }

    fn entry(self) -> &'static Entry {
        &ENTRIES[self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        self.entry().name
    }

    pub(crate) fn measure(self) -> Measure {
        self.entry().measure
    }

    pub(super) fn is_named(self, name: &str) -> bool {
        name.bytes().eq(self.name().bytes().filter(|&byte| byte != b'_'))
    }

    /// How surely a name means this field, if at all. The name is in small letters, with its words run together.
    pub(super) fn certainty(self, name: &str) -> Option<Certainty> {
        let entry = self.entry();
        if self.is_named(name) {
            return Some(Certainty::Own);
        }
        let extra_words = match entry.measure {
            Measure::Moment => MOMENT_WORDS,
            _ if self == Field::Id => ID_WORDS,
            _ => &[],
        };
        let shortened =
            extra_words.iter().flat_map(|word| [name.strip_prefix(word), name.strip_suffix(word)]).flatten();
        // With one letter left, `ts` and `at` would be found in any short name.
        let forms = [name].into_iter().chain(shortened.filter(|rest| rest.len() > 1));
        let is_among = |names: &[&str]| forms.clone().any(|form| names.iter().any(|known| spells(form, known)));
        if is_among(&[entry.name]) || is_among(entry.usual) {
            Some(Certainty::Usual)
        } else {
            is_among(entry.guessed).then_some(Certainty::Guessed)
        }
    }
}

/// Whether `name` is `known`, or its two words run together in either order.
fn spells(name: &str, known: &str) -> bool {
    if name.len() + 1 != known.len() {
        return name == known;
    }
    let is_pair = |first: &str, second: &str| name.strip_prefix(first) == Some(second);
    known.split_once('_').is_some_and(|(first, second)| is_pair(first, second) || is_pair(second, first))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(names: &[&str]) -> String {
        names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
    }

    #[test]
    fn each_field_has_its_entry() {
        assert!(Field::all().enumerate().all(|(index, field)| field as usize == index));
    }

    #[test]
    fn the_docs_list_exactly_these_names() {
        let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/files.md")).unwrap();
        let table = page.lines().skip_while(|line| !line.starts_with("| Field | Usual")).skip(2);
        let documented: Vec<_> = table.take_while(|line| line.starts_with('|')).collect();
        let row = |entry: &Entry| format!("| `{}` | {} | {} |", entry.name, list(entry.usual), list(entry.guessed));
        let expected: Vec<_> = ENTRIES.iter().map(|entry| row(entry).replace("  ", " ")).collect();
        assert!(documented == expected, "the table of names should be:\n{}", expected.join("\n"));
        let page = page.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(page.contains(&list(MOMENT_WORDS)) && page.contains(&list(ID_WORDS)));
    }
}

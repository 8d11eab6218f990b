"""Times come back in the kind in which they were given."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

import tobs

NOON = dt.datetime(2026, 12, 21, 12)
SECOND = dt.timedelta(seconds=1)


def shut_from(time: object) -> tobs.Planner:
    return tobs.Planner(tobs.Scene(tobs.Wall((-20, 2), (20, 2), during=(time, time + 7 * SECOND))))


@pytest.mark.parametrize("zone", [None, dt.timezone.utc, ZoneInfo("Asia/Kathmandu")])
def test_a_datetime_keeps_its_zone(zone: dt.tzinfo | None) -> None:
    noon = NOON.replace(tzinfo=zone)
    planner, wanted = shut_from(noon), noon + 9 * SECOND
    path = planner.path((0, 0), (0, 4), depart=noon)
    assert (path.arrival, path.arrival.tzinfo, path.waited) == (wanted, zone, 5)
    assert planner.path((0, 0), (0, 4), arrive_by=wanted).depart == noon + 5 * SECOND
    assert planner.check([(0, 0, noon), (0, 4, noon + 4 * SECOND)]).at.t == noon + 2 * SECOND
    assert tobs.Planner(tobs.Scene(depart=noon)).path((0, 0), (0, 9)).arrival.tzinfo == zone
    for depart in (noon, [noon], pd.Series([noon]), pd.DatetimeIndex([noon]).as_unit("ns")):
        arrival = planner.batch((0, 0), (0, 4), depart=depart).to_pandas().arrival[0]
        assert (arrival, arrival.utcoffset()) == (wanted, wanted.utcoffset())
    planner.map((0, 0), depart=noon).save("noon.tobsmap")
    assert tobs.ArrivalMap.open("noon.tobsmap").arrival((0, 4)) == wanted


def test_a_trip_over_the_change_of_the_clocks_takes_its_true_time() -> None:
    depart = dt.datetime(2026, 3, 29, 1, 59, 58, tzinfo=ZoneInfo("Europe/Berlin"))
    assert (
        tobs.Planner(tobs.Scene()).path((0, 0), (0, 4), depart=depart).arrival.isoformat()
        == "2026-03-29T03:00:02+02:00"
    )


@pytest.mark.parametrize("unit", ["h", "s", "ms", "us", "ns", "10ms"])
def test_datetime64_is_read_in_any_unit(unit: str) -> None:
    planner, times = shut_from(NOON), np.array([NOON, "NaT"], f"datetime64[{unit}]")
    batch = planner.batch((0, 0), (0, 4), depart=times.astype(times.dtype.newbyteorder()))
    assert batch.arrival.tolist() == [NOON + 9 * SECOND, None] and batch.status[1] == "invalid"
    assert planner.path((0, 0), (0, 4), depart=times[0]).arrival == NOON + 9 * SECOND
    assert planner.map((0, 0), depart=times[0]).arrivals([(0, 4)]).tolist() == [NOON + 9 * SECOND]


def test_a_naive_datetime_is_utc_and_a_number_stays_a_number() -> None:
    unix = NOON.replace(tzinfo=dt.timezone.utc).timestamp()
    assert shut_from(NOON).path((0, 0), (0, 4), depart=unix).arrival == unix + 9
    nanosecond = pd.Timestamp(NOON) + pd.Timedelta(1)
    exact = tobs.Planner(tobs.Scene(), exact=True)
    assert str(exact.path((0, 0), (0, 0), depart=nanosecond).arrival) == f"{unix:.0f}.000000001"


def test_a_frame_has_dates_and_durations_even_at_midnight() -> None:
    midnight = pd.Timestamp("2026-12-21")
    frame = pd.DataFrame({"x1": [-20], "y1": [2], "x2": [20], "y2": [2], "appear": midnight, "duration": 7 * SECOND})
    assert tobs.Planner(tobs.Scene(frame)).path((0, 0), (0, 4), depart=midnight).arrival == midnight + 9 * SECOND


def test_a_timedelta_is_also_a_dwell_or_a_period() -> None:
    entry = {"wall": [-20, 2, 20, 2], "during": [[0, SECOND]], "repeat": {"every": SECOND, "until": 7}}
    for door in (entry, tobs.Wall((-20, 2), (20, 2), during=(0, 1), every=SECOND, until=7)):
        assert tobs.Planner(tobs.Scene(door)).path((0, 0), (0, 4), via=[(0, 3, 5 * SECOND)]).arrival == 14


@pytest.mark.parametrize("eight", ["8:00", dt.time(8), dt.timedelta(hours=8), np.timedelta64(8, "h")])
def test_a_clock_time_comes_back_as_the_time_since_midnight(lab: tobs.Planner, eight: object) -> None:
    wanted = dt.timedelta(hours=8, seconds=34.45)
    assert lab.path((-4, 2), (4, 2), depart=eight).arrival == wanted
    assert lab.batch((-4, 2), (4, 2), depart=[eight]).arrival.tolist() == [wanted]


def test_times_that_do_not_fit_the_scene_are_refused_or_warned_of(lab: tobs.Planner) -> None:
    with pytest.raises(tobs.InputError, match="is a date, but .* has clock times"):
        lab.path((-4, 2), (4, 2), depart=NOON)
    with pytest.raises(tobs.InputError, match="is a date, but .* has clock times"):
        lab.with_obstacles(tobs.Box((0, 0), (1, 1), during=(NOON, None)))
    lab.path((-4, 2), (4, 2), depart="8:00")
    with pytest.warns(tobs.InputWarning, match="give depart=TIME"):
        lab.path((-4, 2), (4, 2))
    for ask in (tobs.Planner.path, tobs.Planner.batch):
        with pytest.raises(tobs.InputError, match="no departure is given"):
            ask(shut_from(NOON), (0, 0), (0, 4))
    with pytest.warns(tobs.InputWarning, match="has no offset and is read as UTC"):
        shut_from(NOON).path((0, 0), (0, 4), depart=NOON.replace(tzinfo=ZoneInfo("Europe/Berlin")))
    with pytest.raises(tobs.QueryError, match="beyond Python's dates"):
        tobs.Planner(tobs.Scene()).path((0, 0), (0, 10**13), depart=NOON)


def test_every_question_is_held_against_the_schedule(lab: tobs.Planner) -> None:
    added = tobs.Planner(tobs.load("examples/lab.yaml", robot=0.5)).with_obstacles("examples/lab-doors.csv")
    for planner in (lab, added, lab.with_obstacles(tobs.Box((3, 3), (4, 4)))):
        for ask, depart in ((planner.path, 8), (planner.batch, 830)):
            ask((-4, 2), (4, 2), depart="8:00")
            with pytest.warns(tobs.InputWarning, match="counts seconds.*for a clock time, write 8:"):
                ask((-4, 2), (4, 2), depart=depart)


def test_departures_are_held_against_the_schedule_as_it_has_changed() -> None:
    def box(time: dt.datetime) -> tobs.Box:
        return tobs.Box((2, -1), (3, 1), during=(time, time + SECOND), id="box")

    planner, later = tobs.Planner(tobs.Scene(box(NOON))), NOON + dt.timedelta(days=30)
    planner.with_obstacles(box(later)).path((0, 0), (5, 0), depart=later)
    planner.without_id("box").path((0, 0), (5, 0), depart=later)
    milliseconds = pd.DataFrame({"x1": [2], "y1": 0, "x2": 3, "y2": 0, "appear": 1.7e12, "disappear": 1.8e12})
    with pytest.warns(tobs.InputWarning, match="look like Unix milliseconds"):
        planner.with_obstacles(milliseconds).path((0, 0), (5, 0), depart=NOON)
    with pytest.warns(tobs.InputWarning, match="lies far after") as caught:
        for seconds in range(20):
            planner.path((0, 0), (5, 0), depart=later + seconds * SECOND)
    assert len(caught) == 1


def test_a_refusal_quotes_a_date_of_the_array(lab: tobs.Planner) -> None:
    with pytest.raises(tobs.InputError, match="2026-12-21T12:00:00 is a date"):
        lab.batch((-4, 2), (4, 2), depart=np.array(["NaT", NOON], "datetime64[ns]"))


@pytest.mark.parametrize("unit", ["s", "ns"])
def test_masked_times_keep_their_unit(unit: str) -> None:
    planner = tobs.Planner(tobs.Scene())
    for first, kind in ((NOON, "datetime64"), (5 * SECOND, "timedelta64")):
        times = np.ma.array(np.array([first, first], f"{kind}[{unit}]"), mask=[False, True])
        assert planner.batch((0, 0), (0, 4), depart=times).arrival.tolist() == [first + 4 * SECOND, None]


def test_the_dates_of_a_frame_come_back_in_its_zone() -> None:
    berlin = ZoneInfo("Europe/Berlin")
    depart = pd.to_datetime(["2026-01-01 08:00", "2026-07-01 08:00"]).tz_localize(berlin)
    jobs = pd.DataFrame({"from_x": [0, 9], "from_y": 0, "to_x": [0, 9], "to_y": 4, "depart": depart})
    planner = tobs.Planner(tobs.Scene(robot=1))
    assert planner.batch(jobs).to_pandas().arrival.dt.hour.tolist() == [8, 8]
    assert [path.arrival.hour for path in planner.fleet(jobs).paths] == [8, 8]
    stray = jobs.assign(depart=NOON, created=depart)
    assert planner.batch(stray, columns={"ignore": "created"}).to_pandas().arrival[0] == NOON + 4 * SECOND


def test_a_daily_repeat_warns_if_the_clocks_change() -> None:
    first, day = dt.datetime(2026, 3, 20, 8, tzinfo=ZoneInfo("Europe/Berlin")), dt.timedelta(days=1)

    def door(days: int) -> tobs.Wall:
        return tobs.Wall((0, 0), (1, 0), during=(first, first + SECOND), every=day, until=first + days * day)

    def cart(days: int) -> tobs.Track:
        return tobs.Track([(0, 0, first), (1, 0, first + SECOND)], 1, every=day, until=first + days * day)

    for repeat in (door, cart):
        repeat(8)
        for days in (10, 365):
            with pytest.warns(tobs.InputWarning, match="a day counts 24 hours.*Europe/Berlin"):
                repeat(days)
    tobs.Wall((0, 0), (1, 0), during=(first, first + SECOND), every=365 * day, until=first + 800 * day)
    for until in ("2026-07-01T00:00Z", dt.date(2026, 7, 1)):
        with pytest.warns(tobs.InputWarning, match="a day counts 24 hours"):
            tobs.Wall((0, 0), (1, 0), during=(first, first + SECOND), every=day / 2, until=until)


def test_a_length_in_place_of_an_end_is_warned_of() -> None:
    tobs.Box((0, 0), (1, 1), during=(dt.time(8), dt.timedelta(hours=9)))
    with pytest.warns(tobs.InputWarning, match="give its end, not its length"):
        tobs.Box((0, 0), (1, 1), during=(dt.time(8), dt.timedelta(minutes=5)))

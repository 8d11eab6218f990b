"""Plans on a ROS map with doors, with the package as it was installed. The map's files lie in the current folder."""

import datetime as dt
import pathlib
import sys

import tobs

package = pathlib.Path(tobs.__file__).parent
assert package.is_relative_to(sys.prefix), f"{package} is not in the virtual environment"
assert (package / "py.typed").exists() and (package / "_native.pyi").exists()

planner = tobs.Planner(tobs.load("lab.yaml", obstacles="lab-doors.csv", robot=0.5))
path = planner.path((-4, 2), (4, 2), depart="8:00")
print(path)
assert path.arrival == dt.timedelta(hours=8, seconds=34.45) and path.waits[0].obstacle == "Tür Nord"
# These need the fonts and the page, which are no Rust files.
assert path.plot(width=400).png().startswith(b"\x89PNG") and "Tür Nord" in path.plot().html()

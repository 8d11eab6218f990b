"""Messages are written for files and flags. This puts them in terms of Python's objects and arguments."""

import re

_QUOTED = r'"(?:\\.|[^"\\])*"'
_FLAGS = "arrive-by|at|cover|depart|lattice|max-risk|memory-limit|obstacles|robots?|rule|threads|time-limit|unknown"
_IN_MEMORY = "obstacles|shapes|features|grid|path|fleet"
_PHRASES = {
    '"--depart"': "depart",
    "--robot W,H": "robot=(W, H)",
    "--column:": "columns:",
    "tobs convert shows": "Scene.save shows",
    ", as in tobs fleet SCENE JOBS": "",
    "tobs fleet SCENE JOBS": "Planner.fleet",
    "run tobs batch SCENE QUERIES": "give it to Planner.batch",
    "ask it with tobs query": "open it with ArrivalMap.open",
    "as tobs path writes it with --format json, csv or geojson": "as Path.save writes it",
    "that tobs fleet has found": "that Planner.fleet has found",
}
_SOURCE = rf" \(<(?:{_IN_MEMORY})>(?:, line \d+)?\)"
_FRAME = r"<(?P<frame>frame)>(?:[:,] line (?P<line>\d+))?"
_PATTERN = re.compile(
    "|".join(
        [
            f"(?P<phrase>{'|'.join(map(re.escape, _PHRASES))})",
            # Text in quotes is the user's own. To match it here keeps the later patterns out of it.
            _QUOTED,
            rf"--column (?P<choice>{_QUOTED}|\w+=\w+)",
            rf"(?<![^ (])--(?P<flag>{_FLAGS})(?![\w.-])(?: (?P<value>[A-Z]+|\d+|free|safe|classic)\b|(?P<colon>:))?",
            f"(?P<source>{_SOURCE})",
            rf"<(?P<name>{_IN_MEMORY})>(?:: line \d+)?",
            _FRAME,
        ]
    )
)


def reworded(message: str) -> str:
    """`message` with arguments for its flags, and without the lines of files that exist only in memory."""
    return _PATTERN.sub(_replacement, message).replace('"} columns={"', '", "')


def without_memory_files(directions: str) -> str:
    """The same for text that has no flags. It has the user's names without quotes, so nothing else may change."""
    return re.sub(rf"(?<=\(){_FRAME}(?=\))", _row_of_frame, re.sub(_SOURCE, "", directions))


def _row_of_frame(match: re.Match[str]) -> str:
    # The header is line 1, and rows count from 0 as for iloc.
    row = int(match["line"] or 1) - 2
    return f"the frame, row {row}" if row >= 0 else "the frame"


def _replacement(match: re.Match[str]) -> str:
    if match["phrase"]:
        return _PHRASES[match["phrase"]]
    if match["choice"]:
        field, _, name = match["choice"].removeprefix('"').removesuffix('"').partition("=")
        return f'columns={{"{field}": "{name}"}}'
    if match["flag"]:
        argument, value = match["flag"].replace("-", "_"), match["value"]
        if value:
            return f'{argument}="{value}"' if value.islower() else f"{argument}={value}"
        return f"{argument}:" if match["colon"] else f"`{argument}`"
    if match["frame"]:
        return _row_of_frame(match)
    return "" if match["source"] else match["name"] or match[0]

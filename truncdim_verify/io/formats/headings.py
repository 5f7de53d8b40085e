"""The words by which a header, or the keys of a dictionary, say what a column holds."""

import re

_THING = "(?:node|vertex|bus|station|airport|city)?(?:id|name|label)?"
PARENT = re.compile(f"parent{_THING}|pid")
WEIGHT = re.compile("w|weights?|length|dist(?:ance)?|cost|value|capacity|count")
KEY = re.compile(r"\w*(?:id|key|no|code|index|number)|reach|segment")
POINTER = re.compile(
    r"parent\w*|pid|next\w*|\w*down\w*|d[sn](?:link|hydro|id|seg|reach)\w*|to(?:comid|seg|reach)\w*"
    r"|(?:flows?|drains?|reports)(?:in)?to\w*|manager\w*|boss\w*|supervisor\w*|receiver\w*"
    r"|pred(?:ecessor)?(?:id)?|successor\w*|father\w*|ancestor\w*|upstream\w*"
)
_END_NAMES = [
    (re.compile(first), re.compile(second))
    for first, second in (
        (f"(?:source|src){_THING}", f"(?:target|tgt|dst|dest|destination|sink){_THING}"),
        (f"from{_THING}", f"to{_THING}"),
        (f"(?:origin|start){_THING}", f"(?:destination|dest|end){_THING}"),
        ("(?:node|vertex|id|name)[1a]", "(?:node|vertex|id|name)[2b]"),
        ("tail", "head"),
        ("u", "v"),
        (f"child{_THING}", PARENT.pattern),
        (f"(?=.){_THING}", PARENT.pattern),
    )
]
_OTHER_PAIRS = ("left", "right"), ("first", "second")


def plain(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def named_ends(row: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns that the first fitting kind of name picks out."""
    names = [plain(cell) for cell in row[:200]]
    for first, second in _END_NAMES:
        firsts = [at for at, name in enumerate(names) if first.fullmatch(name)]
        seconds = [at for at, name in enumerate(names) if second.fullmatch(name)]
        if firsts and seconds:
            by_id = [at for at in firsts if names[at].endswith("id")]
            same_kind = by_id if len(seconds) == 1 and names[seconds[0]].endswith("id") else []
            return [(a, b) for a in same_kind or firsts for b in seconds]
    return []


def is_default_header(cells: list[str]) -> bool:
    """What pandas and R call columns that have no name."""
    forms = ("{}", 0), ("{}.0", 0), ("V{}", 1), ("X{}", 1)
    return len(cells) > 1 and any(
        cells == [form.format(first + at) for at in range(len(cells))] for form, first in forms
    )


def are_peers(first: str, second: str) -> bool:
    """`bus_a,bus_b` and `user_id,friend_id` name two ends. `id,toid` is a key and a pointer."""
    is_pair = named_ends([first, second]) or (first, second) in _OTHER_PAIRS
    are_alike = first[:2] == second[:2] or first[-2:] == second[-2:] or len(first + second) < 5
    return bool(is_pair) or (are_alike and not (first and first in second))

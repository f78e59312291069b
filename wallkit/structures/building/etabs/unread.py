"""What a model holds that changes its structure, and that no member's reader looks at."""

import re

from wallkit.structures.building.etabs.notes import ALWAYS
from wallkit.structures.building.etabs.panels import is_upright, label
from wallkit.structures.building.etabs.reading import LINKS, Reading
from wallkit.structures.building.etabs.records import Records
from wallkit.text import Text

_KNOWN = re.compile("(POINT|LINE|AREA)(ASSIGN|LOAD|SPRING|SPRINGPROP|.*CURVE.*)?")


def note_unread(reading: Reading) -> None:
    records, notes, curved = reading.records, reading.notes, _curved(reading.records)
    for each in (*reading.objects.lines, *reading.objects.areas):
        is_line, pier = len(each.corners) == 2, label(each, "PIER")
        if each.name in curved or each.fields.having("CURVE"):
            if not is_line and is_upright(each):
                notes.add(Text("Curved walls are straight between their ends."), each.centre, doubt=ALWAYS, pier=pier)
            else:
                notes.add(Text("Curved beams and slab edges are straight between their ends."), each.centre)
        if is_line and pier:
            what = Text("Columns with a pier's label stay columns, and are no part of that pier's section.")
            notes.add(what, each.centre, doubt=ALWAYS, pier=pier)
        if not is_line and each.fields.having("RELEASE"):
            notes.add(Text("Releases at the edges of walls and slabs are left out."), each.centre)
        if not is_line and each.fields.flag("TRANSFORMSTIFFNESSFOROFFSETS"):
            notes.add(Text("Offsets of walls and slabs from their corners are left out."), each.centre)
    for word in records.words:
        if word in ("LINK", "LINKASSIGN"):
            notes.state(LINKS, is_doubt=True)
        elif word in ("TENDON", "TENDONASSIGN", "TENDONLOAD"):
            notes.state(Text("Tendons are left out."))
        elif word.startswith(("POINT", "LINE", "AREA")) and not _KNOWN.fullmatch(word):
            matters = re.search("MASS|LOAD|ASSIGN|RESTR", word)
            notes.state(Text("Lines that start with {word} are not read.", word=word[:30]), bool(matters))
    if any(each.fields.word("METHOD") not in ("", "NONE") for each in records.each("PDELTA", names=0)):
        notes.state(Text("The model's P-delta option is not read."))


def _curved(records: Records) -> set[str]:
    """The names of the curved lines and areas, whether their own lines say so or others do."""
    return {
        tokens[0].upper()
        for word in records.words
        if word in ("LINE", "AREA") or ("CURVE" in word and word.startswith(("LINE", "AREA", "FRAME", "CURVE")))
        for _, tokens in records.tokens(word, "" if "CURVE" in word else "CURVE")
        if tokens and "CURVE" in "".join([word, *tokens[1:]]).upper()
    }

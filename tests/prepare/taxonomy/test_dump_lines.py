import re
from random import Random

import pytest

from cladeweave._prepare.taxonomy.numbering import DumpLines
from cladeweave._trees.arrays import marked

LINE = re.compile(r"([0-9]{1,18})\t\|\t([^\t\r]*)\t\|\t([^\t\r]*).*", re.S)
PIECES = ["", "7", "9" * 19, "é", "\t", "|", "\t|\t", "\r", " ", "\n", "genus"]


@pytest.mark.parametrize("seed", range(5))
def test_fields_and_the_first_fault_are_those_of_a_regular_expression(seed):
    rng, outcomes = Random(seed), set()
    for _ in range(400):
        text = "".join(
            f"{rng.randrange(10**18)}\t|\tBos é{i}\t|\t{rng.choice(['genus', 'gen', 'genut'])}\t|\n"
            for i in range(4)
        )
        place = rng.randrange(len(text))
        text = text[:place] + rng.choice(PIECES) + text[place + rng.choice([0, 1, 3, 20]) :] + "\n"
        expected = {n: LINE.fullmatch(s) for n, s in enumerate(text.split("\n")) if s.strip()}

        lines = DumpLines(raw := text.encode(), 3)
        ids = list(lines.numbers(0))
        outcomes.add(is_sound := all(expected.values()))
        if is_sound:
            assert lines.bad == len(raw)
            assert ids == [int(line[1]) for line in expected.values()]
            names = [line[2] for line in expected.values() if line[3] == "genus"]
            assert lines.joined(1, marked(lines.among(2, (b"x", b"genus")))) == "\n".join(names)
        else:
            assert raw.count(b"\n", 0, lines.bad) == min(n for n in expected if not expected[n])
    assert outcomes == {True, False}

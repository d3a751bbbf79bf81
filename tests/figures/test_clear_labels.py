"""Over many drawn cases, the ink of the labels touches neither the lines, nor other labels, nor the edge."""

from itertools import combinations
from random import Random

import numpy
import pytest

import calcsheet as verbs
from calcsheet.figures import drawn
from calcsheet.figures.image import compiled
from calcsheet.model.settings import Settings
from calcsheet.units import ft, inch, kip, kN, m, mm

SEEDS = range(12)


def loaded_beam(draw):
    length, force = draw.choice([(ft, kip), (m, kN)])
    span = draw.choice([3, 7.5, 20, 48])

    def spots(count):
        return [span * step / 40 * length for step in sorted(draw.sample(range(41), count))]

    def size():
        return draw.choice([0.25, 1.5, 12, -4, 1234.5])

    loads = [verbs.point(size() * force, *spots(1)) for _ in range(draw.choice([0, 1, 2, 7]))]
    loads += [
        verbs.uniform(size() * force / length, *spots(draw.choice([0, 2]))) for _ in range(draw.randrange(4))
    ]
    loads += [verbs.couple(size() * force * length, *spots(1)) for _ in range(draw.randrange(2))]
    if draw.random() < 0.4:
        loads.append(verbs.varying(size() * force / length, size() * force / length, *spots(2)))
    left, right = spots(2)
    supports = draw.choice(
        ["simple", "cantilever", [verbs.pin(left), verbs.roller(right)], [verbs.fixed(right)]]
    )
    return (span * length, *loads), {"supports": supports}


def concrete(draw):
    unit = draw.choice([inch, 25 * mm])
    b, h = draw.choice([6, 12, 18, 60]), draw.choice([6, 14, 24, 72])
    keywords = {"b": b * unit, "d": h * draw.choice([0.7, 0.9, 0.98]) * unit}
    keywords["tension"] = draw.choice(["bottom", "bottom", "top"])
    keywords["bars"] = draw.choice([None, 1, "3 No. 8", "14 #5", ["2 No. 9 + 1 No. 8", "3 φ20", "2 φ16"]])
    keywords["top_bars" if keywords["tension"] == "bottom" else "bottom_bars"] = draw.choice([None, "2 #5"])
    if draw.random() < 0.7:
        keywords["h"] = h * unit
    if draw.random() < 0.6:
        keywords |= {
            "b_f": b * draw.choice([1.1, 4, 20]) * unit,
            "h_f": h * draw.choice([0.04, 0.25, 0.6]) * unit,
        }
    return keywords


def diagrams(draw):
    arguments, keywords = loaded_beam(draw)
    return arguments, keywords | {"with_beam": draw.random() < 0.5}


def cut(draw):
    keywords = concrete(draw)
    return (), keywords | {"d_prime": draw.choice([None, 0.12 * keywords["d"]])}


def block(draw):
    keywords = concrete(draw)
    c = draw.choice([0.01, 0.17, 0.6, 0.97]) * keywords["d"]
    return (), keywords | {"c": c, "a": 0.8 * c, "epsilon_t": 0.0123, "C": 1422 * kip}


def curves(draw):
    scale, count = 10.0 ** draw.randint(-7, 8), draw.choice([1, 2, 9])
    xs = [(draw.choice([0, -3, 5000]) + step * 0.7) * m for step in range(count)]
    ys = [[draw.uniform(-0.3, 1) * scale * kN for _ in xs] for _ in range(draw.choice([1, 2, 6]))]
    labels = [draw.choice(["a", "a much longer name for a curve than is wise"]) for _ in ys]
    return (xs, *ys), {
        "labels": labels,
        "points": [(xs[0], ys[0][0]), (xs[-1], ys[0][-1], "end")],
        "ylabel": "Force",
    }


CASES = {"beam": loaded_beam, "shear_moment": diagrams, "section": cut, "stress_block": block, "plot": curves}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("verb", CASES)
def test_labels_are_clear_and_nothing_is_cut_off(subject, pixels, verb, seed):
    arguments, keywords = CASES[verb](Random(seed))
    style = ("handwritten", "textbook")[seed % 2]
    canvas = drawn(subject(getattr(verbs, verb), *arguments, **keywords), Settings(style=style))
    image = canvas.image()
    assert image.width <= 420

    def ink(keep):
        lines = [line for line in image.source.splitlines() if not line.startswith("place(") or keep(line)]
        return pixels(compiled("\n".join(lines), format="png", ppi=110))[..., 3] > 20

    strokes = ink(lambda line: line.startswith("place(curve"))
    lettering = ink(lambda line: not line.startswith("place(curve"))
    assert strokes.any() and lettering.any()
    assert not (strokes & lettering).any()
    assert not any(one.meets(other) for (_, one), (_, other) in combinations(canvas.labels, 2))
    whole = strokes | lettering
    assert not numpy.concatenate([whole[0], whole[-1], whole[:, 0], whole[:, -1]]).any()


def test_a_legend_goes_where_the_curves_are_not(subject):
    def corner(*ys):
        canvas = drawn(subject(verbs.plot, (0, 1), *ys, labels=["one"] * len(ys)), Settings())
        (box,) = canvas.cleared
        return "outside" if box.left > 264 else ("right" if box.left > 132 else "left", box.top < 40)

    assert corner(lambda x: 1 - x) == ("right", True)
    assert corner(lambda x: x) == ("left", True)
    assert corner(lambda x: numpy.sin(90 * x)) == "outside"

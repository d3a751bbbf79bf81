import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from fontTools.ttLib import TTFont

from calcsheet import (
    CalcsheetError,
    CalcsheetWarning,
    beam,
    couple,
    fixed,
    hinge,
    pin,
    point,
    problem,
    roller,
    section,
    shear_moment,
    stress_block,
    uniform,
    unknown,
    varying,
)
from calcsheet.figures import draw, drawn
from calcsheet.model.blocks import Picture
from calcsheet.model.settings import Settings
from calcsheet.notation.fonts import fallback_folder
from calcsheet.units import ft, inch, kip, klf, kN, lb, m, mm, pcf

nan = float("nan")


def pictures(solution):
    return [block for block in solution.record.blocks if isinstance(block, Picture)]


@problem("1")
def worked(b=12 * inch, h=24 * inch, d=21.5 * inch, ell=20 * ft, w_D=1.50 * kip / ft):
    beam(ell, uniform(w_D), point(12 * kip, 5 * ft))
    section(b, h, d, "3 No. 8")
    shear_moment(ell, uniform(w_D))
    w_u = 1.425 * w_D
    beam(ell, uniform(w_u))
    c = d / 5.7
    stress_block(b, h, d=d, c=c, epsilon_t=0.0141)


def test_labels_have_the_symbols_and_the_figures_that_the_sheet_has(words):
    elevation, cut, _, factored, block = (words(picture.subject) for picture in pictures(worked()))
    assert all(label in elevation for label in ("l=20ft", "wD=1.50kip/ft", "12kip", "5ft", "15ft"))
    assert all(label in cut for label in ("b=12in.", "h=24in.", "d=21.5in.", "3No.8"))
    assert "wu=2.14kip/ft" in factored
    assert "c=3.77in." in block and "=0.0141" in block and "a=" not in block


def test_only_sketches_that_give_nothing_away_belong_to_the_question():
    assert [picture.statement for picture in pictures(worked())] == [True, True, False, False, False]


def test_labels_follow_the_settings(words):
    text = words(pictures(worked())[0].subject, decimal_comma=True, spellings=(("kip", "k"),))
    assert "1,50k/ft" in text


def test_equal_values_keep_their_own_names(words):
    @problem("1")
    def square(b=6 * inch):
        h = b
        section(b, h)

    text = words(pictures(square())[0].subject)
    assert "b=6in." in text and "h=6in." in text


def test_unknowns_are_labelled_by_their_symbols(words):
    @problem("1")
    def open_ended():
        P = unknown(lb)
        S = unknown(ft)
        beam(S, point(P, S / 4), point(2 * P, S / 2))

    (picture,) = pictures(open_ended())
    assert [load.at.share for load in picture.subject.concentrated] == [0.25, 0.5]
    assert words(picture.subject) == "P2PS/4S/4S/2S"


@pytest.mark.parametrize("verb", [beam, shear_moment])
def test_what_an_unknown_leaves_open_is_refused(verb):
    @problem("1")
    def open_ended():
        S = unknown(ft)
        verb(S, point(1 * kip, 2 * ft) if verb is beam else uniform(1 * klf))

    with pytest.raises(CalcsheetError, match="unknown"):
        open_ended()


def test_a_load_in_the_units_of_its_arithmetic_is_tidied(subject, words):
    assert "300lb/ft" in words(subject(beam, 20 * ft, uniform(12 * inch * 24 * inch * 150 * pcf)))


def test_an_upward_load_is_labelled_by_its_size(subject, words):
    assert "|R|=5kip" in words(subject(beam, 20 * ft, point(-5 * kip, 0, symbol="R")), style="textbook")


def test_one_spot_in_two_units_is_one_station(subject):
    loaded = subject(beam, 0.3 * m, point(1 * kN, 100 * mm), point(1 * kN, 0.1 * m), point(1 * kN, 300 * mm))
    assert len(loaded.stations) == 3


@pytest.mark.parametrize("style", ["handwritten", "textbook", "worksheet"])
def test_a_label_is_text(subject, words, style):
    label = r'#3 & 5% a_1 <b> \x{y} $5 @*" é Ж'
    assert "".join(label.split()) in words(subject(beam, 9 * m, uniform(1 * klf, label=label)), style=style)


def test_one_force_passed_for_both_is_named_for_each(words):
    @problem("1")
    def balanced(T=142 * kip):
        stress_block(12 * inch, d=20 * inch, a=3 * inch, C=T, T=T)

    assert "C=142kipT=142kip" in words(pictures(balanced())[0].subject)


@pytest.mark.filterwarnings("error")
def test_a_label_can_use_the_authors_own_fonts(subject, words, tmp_path):
    font = TTFont(fallback_folder() / "DejaVuSansMono.ttf")
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap[ord("柱")] = "A"
    font["name"].setName("Columns", 1, 3, 1, 0x409)
    font["name"].removeNames(platformID=1)
    font["name"].removeNames(nameID=16)
    (tmp_path / "fonts").mkdir()
    font.save(tmp_path / "fonts" / "columns.ttf")
    assert "柱" in words(subject(beam, 9 * m, uniform(1 * klf, label="柱")), templates=tmp_path)


def test_a_character_that_no_font_has_is_warned_of(subject):
    with pytest.warns(CalcsheetWarning, match="U\\+6881"):
        draw(subject(beam, 9 * m, uniform(1 * klf, label="梁")), Settings())


@pytest.mark.parametrize(
    ("bars", "millimetres"),
    [
        (2, [[0, 0]]),
        ("2 No. 9 + 1 No. 8", [[28.651, 25.4, 28.651]]),
        ("2-#7", [[22.225] * 2]),
        (["3 φ20", "2T16", 1], [[20] * 3, [16] * 2, [0]]),
        ("2 No. 25", [[25] * 2]),
    ],
)
def test_bars_are_read_as_people_write_them(subject, bars, millimetres):
    layers = subject(section, 12 * inch, d=20 * inch, bars=bars).tension_bars
    assert [[round(size * 1000, 3) for size in layer.diameters] for layer in layers] == millimetres


def centres(subject):
    discs = [stroke.points[1:] for stroke in drawn(subject, Settings()).strokes if stroke.fill == 1]
    return [tuple(round(sum(axis) / len(disc), 3) for axis in zip(*disc, strict=True)) for disc in discs]


@pytest.mark.parametrize(("tension", "share"), [("bottom", 0.75), ("top", 0.25)])
def test_the_centroid_of_the_bars_is_drawn_at_d(subject, tension, share):
    bars = centres(subject(section, 12 * inch, 24 * inch, 18 * inch, [4, 2], tension=tension))
    assert len(bars) == 6
    assert sum(y for _, y in bars) / 6 == pytest.approx(96 * share, abs=0.01)


@pytest.mark.parametrize(("count", "rows"), [(4, [2, 2]), (8, [3, 2, 3]), (12, [4, 2, 2, 4])])
def test_a_column_has_its_bars_all_round(subject, count, rows):
    levels = [y for _, y in centres(subject(section, 16 * inch, 16 * inch, bars_around=count))]
    assert [levels.count(y) for y in sorted(set(levels))] == rows


def test_a_height_that_was_not_given_is_not_dimensioned(subject, words):
    assert words(subject(section, 300 * mm, d=500 * mm)) == "d=500mmb=300mm"


B, H, D = 12 * inch, 24 * inch, 21 * inch
FAULTS = [
    (lambda: beam(20), "span must be a length, but it has no unit"),
    (lambda: beam(-2 * ft), "more than zero"),
    (lambda: beam(nan * ft), "nan"),
    (lambda: beam([1, 2] * ft), "one real number"),
    (lambda: beam(20 * ft, uniform(2 * kip)), "force per length, but it is in kip"),
    (lambda: beam(20 * ft, point(2 * kip, 21 * ft)), "at 21 ft is off the beam, which runs from 0 to 20 ft"),
    (lambda: beam(20 * ft, point(2 * kip, 5)), "must be a length"),
    (lambda: beam(20 * ft, couple(2 * kip, 0)), "must be a moment"),
    (lambda: beam(20 * ft, uniform(1 * klf, 8 * ft, 2 * ft)), "end to the right"),
    (lambda: beam(20 * ft, varying(0, 1 * klf, 0, 0.01 * inch)), "thousandth"),
    (lambda: beam(20 * ft, 2 * klf), "is not a load"),
    (lambda: beam(20 * ft, pin(0)), "supports="),
    (lambda: beam(20 * ft, supports="cantilver"), "did you mean 'cantilever'"),
    (lambda: beam(20 * ft, supports=[pin(0), roller(0 * m)]), "same spot"),
    (lambda: beam(20 * ft, supports=[fixed(0), hinge(20 * ft)]), "a hinge cannot"),
    (lambda: beam(20 * ft, [point(1 * kip, 0)] * 61), "at most 60 loads"),
    (lambda: beam(20 * ft, uniform(1 * klf, label=3)), "must be text"),
    (lambda: beam(20 * ft, uniform(1 * klf, symbol="dead load")), "must be a name"),
    (lambda: shear_moment(20 * ft, moment_unit=kip), "must be a moment"),
    (lambda: section(B, D, H), "d = 24 in must be less than h = 21 in"),
    (lambda: section(B), "needs its height"),
    (lambda: section(B, H, b_f=4 * ft), "both"),
    (lambda: section(B, H, b_f=6 * inch, h_f=3 * inch), "cannot be more than b_f"),
    (lambda: section(B, H, b_f=4 * ft, h_f=3 * ft), "h_f = 3 ft must be less"),
    (lambda: section(B, H, bars="No. 8"), "a count"),
    (lambda: section(B, H, bars=2.5), "a count"),
    (lambda: section(B, H, bars=2.37 * inch**2), "a count"),
    (lambda: section(B, H, bars=-1), "cannot be -1"),
    (lambda: section(B, H, bars="5000 #3"), "at most 60 bars"),
    (lambda: section(B, H, bars_around=5), "even number"),
    (lambda: section(B, H, bars=2, top_bars=2, tension="top"), "bottom_bars"),
    (lambda: section(B, H, tension="left"), "tension must be"),
    (lambda: section(B, H, D, d_prime=D), "d_prime"),
    (lambda: stress_block(B, H, D), "c or a"),
    (lambda: stress_block(B, H, D, c=H), "c = 24 in must be less than d"),
    (lambda: stress_block(B, H, D, c=3 * inch, a=4 * inch), "cannot be more than c"),
    (lambda: stress_block(B, H, D, c=3 * inch, epsilon_t=3 * inch), "plain number"),
]


@pytest.mark.parametrize(("fault", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_bad_input_is_refused_with_its_place(subject, fault, message):
    with pytest.raises(CalcsheetError, match=message) as caught:
        subject(fault)
    assert caught.value.place.line


def test_subjects_survive_pickling_and_find_their_drawing_again():
    for picture in pictures(worked()):
        again = pickle.loads(pickle.dumps(picture.subject))
        assert draw(again, Settings(student="another")) is draw(picture.subject, Settings())


def test_the_ground_is_clear_and_the_ink_is_the_styles(subject, pixels):
    cut = subject(section, B, H, bars=3)
    for style, ink in (("handwritten", (0x1C, 0x2C, 0x6E)), ("textbook", (0, 0, 0))):
        image = draw(cut, Settings(style=style))
        rgba = pixels(image.png())
        assert (rgba[..., 3] == 0).mean() > 0.8
        assert abs(rgba[rgba[..., 3] == 255][:, :3].mean(axis=0) - ink).max() < 3
        assert b"<text" not in image.svg() and b"font" not in image.svg()


def test_threads_draw_what_one_thread_does(subject):
    beams = [subject(beam, (31 + step) * ft, uniform(step * klf)) for step in range(8)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda one: draw(one, Settings()).svg(), beams))
    assert together == [drawn(one, Settings()).image().svg() for one in beams]
    assert len(set(together)) == 8


def test_another_process_draws_the_same_bytes_without_matplotlib():
    program = (
        "import pickle, sys; from calcsheet.figures import draw; from calcsheet.model.settings import Settings;"
        "images = [draw(one, Settings()) for one in pickle.load(sys.stdin.buffer)];"
        "files = [(image.pdf(), image.svg(), image.png()) for image in images];"
        "pickle.dump((files, 'matplotlib' in sys.modules), sys.stdout.buffer)"
    )
    subjects = [picture.subject for picture in pictures(worked())]
    done = subprocess.run(
        [sys.executable, "-c", program], input=pickle.dumps(subjects), capture_output=True, check=True
    )
    images = [draw(one, Settings()) for one in subjects]
    assert pickle.loads(done.stdout) == ([(image.pdf(), image.svg(), image.png()) for image in images], False)

"""Slips that a line's own arithmetic does not show, and the sound lines that look like them."""

import pytest

GAS = r"$n = 2$ mol, $R = 8.314\ \text{J/(mol K)}$, $T = 25^\circ\text{C}$, $V = 10$ L. "
BEAM = "$w = 12$ kN/m, $L = 6$ m. "
HEAT = r"$Q = (2)(251) = 502\ \text{kJ}$. "
COLUMN = "$P_u = 850$ kN, $P_n = 812$ kN. "


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (r"$T = 300\ \text{K} = 300^\circ\text{C}$", "is 26.9 °C"),
        (r"$T = 25^\circ\text{C} = 25\ \text{K}$", "is 298 K"),
        (r"$T = 100^\circ\text{C} = 180^\circ\text{F}$", "is 212 °F"),
        (r"$\eta = 1 - \frac{20^\circ C}{500^\circ C} = 0.96$", "absolute temperature"),
        (GAS + r"$P = \frac{nRT}{V} = \frac{(2)(8.314)(25)}{0.010} = 41.6$ kPa", "absolute temperature"),
        (r"$m = 1200$ kg, $a = 9.81\ \text{m/s}^2$. $F = ma = (1200)(9.81) = 11772$ kN", "is 11.772 kN"),
        (r"$m = 500$ g, $a = 2\ \text{m/s}^2$. $F = ma = (500)(2) = 1000$ N", "is 1 N"),
        (BEAM + r"$M = \frac{wL^2}{8} = \frac{12 \times 6^2}{8} = 54$ kN/m", "is a moment or energy"),
        (BEAM + r"$M = \frac{wL^2}{8} = \frac{12 \times 6^2}{12} = 36$ kN·m", "is 54 kN·m"),
        (BEAM + r"$$M = \frac{wL^2}{8}$$ so $$M = \frac{12 \times 6}{8} = 9\text{ kN m}$$", "is 54 kN m"),
        (r"$m = 2$ kg, $v = 3$ m/s. $K = \frac12 m v^2 = \frac12 (2)(3) = 3$ J", "is 9 J"),
        ("$a = 5$, $b = -3$. $c = a - b = 5 - 3 = 2$", "is 8, not 2"),
        (r"$\theta = 30^\circ$, $F = 10$ N. $F_x = F\cos\theta = 10\sin 30^\circ = 5$ N", "is 8.66 N"),
        (r"$\theta = 30^\circ$. $y = 10\sin\theta = 10\sin 30 = -9.88$", "is 5, not"),
        (r"$P = (100\ \text{N m})(1800\ \text{rpm}) = 3.0\ \text{kW}$", "2π"),
        (r"$v = (60\ \text{Hz})(2\ \text{m}) = 754\ \text{m/s}$", "2π"),
        (r"$F = \$1000(1.05)^{10} = \$1{,}688.95$", "1628.89"),
        (HEAT + r"Therefore $Q = 520$ kJ.", "is not the 502 kJ of line 1"),
        (HEAT + r"The answer is $\boxed{520\ \text{kJ}}$.", "swapped"),
        (COLUMN + "Since $P_u < P_n$, it is adequate.", "P_u < P_n is false"),
    ],
)
def test_a_line_that_only_agrees_with_itself_is_doubtful(audited, text, said):
    (finding,) = (each for each in audited(text) if each.verdict not in ("ok", "unchecked"))
    assert finding.verdict == "doubtful"
    assert said in finding.message


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (r"$\omega = 1800\ \text{rpm} = 30\ \text{rad/s}$", "gives 188 rad/s"),
        (r"$f = 60\ \text{Hz} = 60\ \text{rad/s}$", "gives 377 rad/s"),
        (r"$x = \frac{-3 \pm \sqrt{9 + 16}}{2} = 1 \text{ or } -5$", "gives -4"),
        (r"$x = \frac{-3 \pm 5}{2} = -4, 7$", "gives 1, not 7"),
        (r"$\text{pH} = -\log(1.0 \times 10^{-3}) = 6.91$", "gives 3,"),
        (r"$G = 20\log(100) = 92.1\ \text{dB}$", "gives 40 dB"),
        (r"$R_B(6) - 12(2) = 0 \Rightarrow R_B = 5\ \text{kN}$", "gives R_B = 4 kN"),
        (r"$\frac1R = \frac14 + \frac16 \Rightarrow R = 4.2\ \Omega$", "gives R = 2.4 Ω"),
        (r"$I = \frac{12}{4.7\text{k}} = 3.55\ \text{mA}$", "3.55 mA"),
        (r"$e^{-2.5} = 0.086$", "gives 0.0821"),
        (r"$G = 100 \times 10 = 100\times$", "gives 1000"),
        (r"$\sum_{k=1}^{4} k^2 = 32$", "gives 30"),
        (r"$(1,2,3)\cdot(4,5,6) = 23$", "gives 32"),
        (r"$\log_{10} 2 = 0.693$", "log_10 2 gives 0.301"),
    ],
)
def test_a_line_that_no_reading_saves_is_wrong(audited, text, said):
    (finding,) = audited(text)
    assert finding.verdict == "wrong"
    assert said in finding.message


@pytest.mark.parametrize(
    "text",
    [
        r"$\Delta T = 25^\circ\text{C} = 25\ \text{K}$",
        r"$T_2 - T_1 = 100^\circ\text{C} = 180^\circ\text{F}$",
        r"$W = (2\ \text{mol})(8.314\ \text{J/(mol K)})(25^\circ\text{C}) = 416\ \text{J}$",
        r"$T = 20^\circ\text{C}$. $v = 331 + 0.6T = 331 + 0.6(20) = 343$ m/s",
        GAS + r"$P = \frac{nRT}{V} = \frac{(2)(8.314)(298)}{0.010} = 496$ kPa",
        GAS + r"$P = \frac{nRT}{V} = 496$ kPa",
        r"$t = 3$ s. $s = 5t^2 = 5(3)^2 = 45$ m",
        r"$b = 0.3$ m, $h = 0.5$ m. $w = 24 b h = 24(0.3)(0.5) = 3.6$ kN/m",
        r"$h = 500$ mm. $d = h - 0.05 = 0.5 - 0.05 = 0.45$ m",
        r"$N = 1800$ rpm, $T = 100$ N·m. $P = \frac{TN}{9550} = \frac{(100)(1800)}{9550} = 18.8$ kW",
        r"$g = 9.81$, $m = 2$ kg. $W = mg = (2)(9.81) = 19.6$ N",
        r"$a = -9.8\ \text{m/s}^2$, $m = 2$ kg. $F = ma = (2)(9.8) = 19.6$ N",
        r"$f = 1800\ \text{rpm} = 30\ \text{Hz}$, and $f = 1\ \text{kHz} = 6283\ \text{rad/s}$",
        r"$\omega = 2\pi(60\ \text{Hz}) = 377\ \text{rad/s}$",
        r"$P = (100\ \text{N m})(1800\ \text{rpm}) = 18.8\ \text{kW}$",
        r"$F = 3.76 \times 1234.5 = 4638.2$",
        r"$x = \frac{-3 \pm 5}{2} = 1 \text{ or } -4$",
        HEAT + "Therefore $Q = 0.502$ MJ.",
        "$h = (2)(6.6) = 13.2$ in. Therefore $h = 13.5$ in.",
        r"$1\ \text{cal} = 4.186\ \text{J}$, or $1\ \text{cal} = 4.19\ \text{J}$",
        r"$1\ \text{Btu} = 1054\ \text{J}$, and $1\ \text{hp} = 735.5\ \text{W}$",
        r"$I = \frac{12}{4.7\text{k}} = 2.55\ \text{mA}$",
        r"$\tau = (10\text{k})(100\text{n}) = 1\ \text{ms}$",
        r"$x = 1.234(5) \times 2 = 2.468(10)$",
        r"$\qty{2.0(1)}{kg} \times \qty{3}{m/s^2} = \qty{6.0}{N}$",
        r"$\num{1.23(4)e3} \times 2 = 2460$",
        r"$S = (120\ \text{V}_{rms})(10\ \text{A}_{rms}) = 1.2\ \text{kVA}$",
        r"$W = \left.\frac{1}{2}(200)x^2\right|_0^{0.1} = 1.0\ \text{J}$",
        r"$[-\cos x]_0^{\pi} = 2$",
        r"$\prod_{i=1}^{4} i = 24$",
        r"$\operatorname{mod}(7, 2) = 1$",
        r"$\frac1R = \frac14 + \frac16 \Rightarrow R = 2.4\ \Omega$",
        r"$R_B(6\ \text{m}) - (12\ \text{kN})(2\ \text{m}) = 0 \Rightarrow R_B = 4\ \text{kN}$",
        r"$R_B = 4$ kN. $R_A + R_B - 12 = 0$, so $R_A = 8$ kN",
        r"$\sin\theta = 0.5 \Rightarrow \theta = 150^\circ$",
        r"$(1 + r)^{10} = 2 \Rightarrow r = 7.2\%$",
        r"With $F = 6\ \text{N}$ in $AB$ and $A = 2\ \text{m}^2$, $\sigma = F/A = 3$ Pa.",
    ],
)
def test_a_sound_line_is_confirmed(audited, text):
    assert {each.verdict for each in audited(text)} == {"ok"}


@pytest.mark.parametrize(
    "text",
    [
        COLUMN + "We need $P_u < P_n$.",
        r"$6F + 24 = 0 \Rightarrow F = 4\ \text{kN (C)}$",
        r"$n^2 = 20 \Rightarrow n = 5$",
        "$v(0) = 5$, $v = 3$",
        "$e^2 = 0.36$",
        r"$V = 170\ \text{V} = 120\ \text{V}_{rms}$",
        r"$\sum_{k=1}^{1000000} k = 3$",
    ],
)
def test_what_may_be_meant_otherwise_raises_no_alarm(audited, text):
    assert {each.verdict for each in audited(text)} <= {"unchecked"}


@pytest.mark.parametrize(
    ("latex", "said"),
    [
        (r"\log 100 = 4.605", "taking log as the natural logarithm"),
        (r"10\sin 30 = -9.88", "taking angles in radians"),
        (r"W = W(\text{W18x35}) = 35\ \text{plf}", "is read from a table"),
        (r"(1,2,3)\times(4,5,6) = 3", "a list or a vector"),
        (r"\sum_{i=1}^{n} x_i = 15", "a limit of its sum"),
        (r"Q = \ans{520}", "audit the main file"),
        (r"x = (2 + ) = 3", "nothing follows +"),
    ],
)
def test_a_message_says_how_the_line_was_read(judged, latex, said):
    assert said in judged(latex).message


def test_a_line_of_the_wrong_kind_has_its_recomputed_value(judged):
    finding = judged(r"R = \frac{(20\ \text{m/s})^2}{10\ \text{m/s}^2} = 40\ \text{m/s}")
    assert (finding.verdict, finding.value) == ("wrong", "40 m")


def test_an_unclosed_display_is_reported_and_hides_nothing(verdicts):
    text = "$$2 + 2 = 5\n\nlater $3 \\times 3 = 10$\n\n$$4 + 4 = 9$$\n"
    assert verdicts(text) == [(1, "doubtful"), (1, "wrong"), (3, "wrong"), (5, "wrong")]
    assert verdicts("$$\n2 + 2 = 4\n\n$$\n4 + 4 = 9\n$$\n") == [(1, "doubtful"), (2, "ok"), (5, "wrong")]


def test_a_display_may_hold_a_blank_line(verdicts):
    assert verdicts("$$\n2 + 2\n\n= 4\n\n$$\n\n$$3 + 3 = 6$$") == [(2, "ok"), (8, "ok")]


def test_each_equation_is_quoted_alone_and_as_its_author_typed_it(audited):
    rows = r"a &= 2 \times 3\E{2} = 600 & b &= 4 + 5 = 9 \\ c &= 1\E{1} + 1 = 11"
    findings = audited(
        rf"\newcommand{{\E}}[1]{{\times 10^{{#1}}}}\begin{{align}}{rows}\end{{align}}", "a.tex"
    )
    assert [each.source for each in findings] == [
        r"a &= 2 \times 3\E{2} = 600",
        "b &= 4 + 5 = 9",
        r"c &= 1\E{1} + 1 = 11",
    ]


@pytest.mark.parametrize("name", ["notes.md", "notes.tex"])
@pytest.mark.parametrize(
    ("working", "result", "rest"),
    [
        (r"77\,^\circ\mathrm{F}", 25, r"^\circ$C."),
        (r"77\,^\circ\mathrm{F}", 25, r"$ $^\circ$C."),
        (r"25\,^\circ\mathrm{C}", 77, r"^{\circ}$ F."),
        (r"0.015\ \mathrm{mm}", 15, r"\,\mu$m, so"),
        (r"0.015\ \mathrm{mm}", 15, r"$~$\mu$m."),
        (r"2000\ \Omega + 2700\ \Omega", 4.7, r"$ k$\Omega$."),
        (r"26\ \mathrm{m/s} / 2\ \mathrm{s}", 13, r"$ m/s$^2$."),
        (r"(6\ \mathrm{kN})(2\ \mathrm{m})", 12, r"$ kN$\cdot$m."),
        (r"(6\ \mathrm{kN})(2\ \mathrm{m})", 12, r"$ kN m at midspan."),
        (r"26\ \mathrm{m}/2\ \mathrm{s}", 13, r"$ m s$^{-1}$."),
        (r"26\ \mathrm{m}/2\ \mathrm{s}", 13, r"$ m\,s$^{-1}$."),
        (r"\frac{26\ \mathrm{J}}{(2\ \mathrm{kg})(1\ \mathrm{K})}", 13, r"$ J kg$^{-1}$ K$^{-1}$."),
        (r"\frac{26\ \mathrm{J}}{(2\ \mathrm{kg})(1\ \mathrm{K})}", 13, r"$ J/(kg K)."),
        (r"\frac{26\ \mathrm{W}}{(2\ \mathrm{m^2})(1\ \mathrm{K})}", 13, r"$ W/m$^2\cdot$K."),
        (r"\frac{26\ \mathrm{W}}{(2\ \mathrm{m^2})(1\ \mathrm{K})}", 13, r"$ W/m\textsuperscript{2}K."),
        (r"(6\ \mathrm{ft})(2\ \mathrm{ft})", 12, "$ ft squared."),
        (r"26\ \mathrm{km}/2\ \mathrm{h}", 13, "$ kilometers per hour."),
        (r"26\ \mathrm{m}/2\ \mathrm{s}", 13, r"\ \mathrm{m}$/s."),
        (r"26\ \mathrm{kg}/2\ \mathrm{m^3}", 13, "$ kg/$m^3$."),
        (r"(6\ \mathrm{lb})(2\ \mathrm{in})", 12, "$ lb in."),
        (r"(6\ \mathrm{N})(2\ \mathrm{m})", 12, "$ N--m."),
        (r"(6\ \Omega)(2\ \mathrm{m})", 12, r"\ \Omega\cdot$m."),
        (r"(6\ \mathrm{kN/m})(2\ \mathrm{m})", 12, "$ kN/m run."),
        (r"(6\ \mathrm{kW})(2\ \mathrm{h})", 12, "$ kWh per day."),
        (r"6\ \mathrm{mmHg} + 7\ \mathrm{mmHg}", 13, "$ mm Hg."),
        (r"2000 \times 6500", 13, "$ million."),
        (r"2000 \times 6500", 13, "$ x 10$^6$ W."),
        (r"1\ \mathrm{ft} + 1\ \mathrm{in}", 13, "$ in. from the top."),
        (r"26\ \mathrm{m/s} / 2\ \mathrm{s}", 13, "$ m/s2."),
        (r"26\ \mathrm{m/s} / 2\ \mathrm{s}", 13, "$ m s-2."),
        (r"26\ \mathrm{m/s} / 2\ \mathrm{s}", 13, "$ **m/s<sup>2</sup>**."),
        (r"100\ \mathrm{m} / 2\ \mathrm{s}", 180, "$ [km/h]."),
        (r"(6\ \mathrm{N})(2\ \mathrm{m})", 12, "$ N\nm."),
        (r"77\,^\circ\mathrm{F}", 25, "$ degrees Celsius."),
        ("3/12", 25, "$ percent."),
        (r"6\ \mathrm{kN} + 7\ \mathrm{kN}", 13, "$ kN T."),
        (r"6\ \mathrm{m} + 7\ \mathrm{m}", 13, r"$ m in $x$."),
        (r"6\ \mathrm{m} + 7\ \mathrm{m}", 13, r"$ m so far."),
        (r"6\ \mathrm{m} + 7\ \mathrm{m}", 13, r"$ m h = 2 m."),
    ],
)
def test_a_unit_may_be_typed_partly_outside_the_maths(audited, name, working, result, rest):
    assert [each.verdict for each in audited(f"$x = {working} = {result}{rest}", name)] == ["ok"]
    assert [each.verdict for each in audited(f"$x = {working} = {result + 4}{rest}", name)] == ["wrong"]


def test_a_temperature_restated_wrongly_is_given_as_a_reading_and_as_a_difference(judged):
    message = judged(r"77^\circ\text{F} = 35^\circ\text{C}").message
    assert "is 25 °C, or 42.8 °C as a difference" in message


@pytest.mark.parametrize("rest", ["0.3$ g/100 mL.", "3$ g a day.", "3$ g/bottle."])
def test_a_unit_that_goes_on_unread_in_the_prose_is_not_called_wrong(audited, rest):
    (finding,) = audited(r"$c = 12\ \mathrm{g}/4\ \mathrm{L} = " + rest)
    assert finding.verdict in ("ok", "unchecked")


@pytest.mark.parametrize(
    ("rest", "verdict"), [("$ 25%.", "ok"), ("$ **0.25**.", "ok"), ("$ **0.35**.", "wrong")]
)
def test_a_result_may_follow_maths_that_ends_at_its_equals_sign(audited, rest, verdict):
    assert [each.verdict for each in audited("$1/4 =" + rest)] == [verdict]


@pytest.mark.parametrize(
    ("integral", "value", "unit"),
    [
        (r"\int_0^2 3x^2\,dx", 8, ""),
        (r"\int^2_0 x dx", 2, ""),
        (r"\int_0^4 \sqrt x\,\mathrm{d}x", 5.33, ""),
        (r"\int_0^{\pi} \sin\theta\,d\theta", 2, ""),
        (r"\int_{300}^{400} (29.1 + 0.01T)\,dT", 3260, "J/mol"),
        (r"\int_0^{3\ \text{m}} (2\ \text{N/m}) x\,dx", 9, "J"),
        (r"\int_0^3 (2\ \text{N/m}) x\,dx", 9, "J"),
        (r"\int_{1\,\text{s}}^{3\,\text{s}} (2t + 1)\,dt", 10, "m"),
    ],
)
def test_a_definite_integral_is_worked_out(judged, integral, value, unit):
    assert judged(rf"{integral} = {value}\text{{ {unit}}}").verdict == "ok"
    assert judged(rf"{integral} = {value * 1.3:.2f}\text{{ {unit}}}").verdict == "wrong"

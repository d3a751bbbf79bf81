"""A document with every kind of block in it, made without the authoring layer."""

import subprocess

import pypdfium2
import pytest

from calcsheet.model.pictures import Axis, Curve, Plot
from calcsheet.model.settings import Settings
from calcsheet.notation.prose import read_prose
from calcsheet.notation.reader import read_latex
from calcsheet.notation.sheet import (
    Cases,
    Figure,
    Heading,
    Inset,
    Line,
    Maths,
    Member,
    Paragraph,
    Room,
    Run,
    Sheet,
    Table,
)
from calcsheet.publish.document import Chapter, Document

TYPED = r"#3 & 5% slope_1 <b> \input{x} $5 @me *a* é Δφ Балка"
ROLES = {1: ["result"], 2: ["formula", "result"], 3: ["formula", "substitution", "result"]}
PROSE = r"""
Prose with **bold**, *italic*, `a_b`, a [link](https://example.org/a_b), $f'_c = 5\,\%$ and $\{x_{i}\}_{n}$.

1. First, $\bar{y} + \hat{x} + \vec{v} + \overline{AB} + \mathbf{F} + \mathbb{R}$
2. Second
   - inner

$$\sum_{i=1}^{n} \frac{x_i^2}{n} = \int_0^L \sqrt[3]{x} \, dx + \left| \sin\theta \right| \le \lim_{x \to 0} \ln(x)$$

$$\begin{bmatrix} 1 & -2 \\ 3 & 4 \end{bmatrix}$$

```
print("x")
```
"""


def chain(symbol, *members, **extras):
    rest = zip(members, ROLES[len(members)], strict=True)
    links = (Member("=", read_latex(m) if isinstance(m, str) else m, role) for m, role in rest)
    return Line((Member("", read_latex(symbol), "symbol"), *links), **extras)


def case(*members, verdict=None):
    first, *rest = chain("x", *members).members[1:]
    return Line((Member("", first.maths, first.role), *rest), verdict)


def sheets():
    loads = " + ".join(rf"{n}01.5\,\text{{kip}}" for n in range(1, 13))
    names = " + ".join(f"P_{{{n}}}" for n in range(1, 13))
    combinations = (
        case("1.4 w_D", r"1.4 \times 1.8\,\text{klf}", r"2.52\,\text{klf}"),
        case(
            "1.2 w_D + 1.6 w_L",
            r"1.2 \times 1.8\,\text{klf} + 1.6 \times 1.2\,\text{klf}",
            r"4.08\,\text{klf}",
            verdict="governs",
        ),
    )
    body = (
        Heading("part", "(a)", (Run("Strength"),)),
        chain("w_u", Cases("max", combinations), r"4.08\,\text{klf}", note="ACI 318, 5.3.1"),
        chain(
            "M_n",
            r"A_s f_y \left(d - \frac{a}{2}\right)",
            r"2.37\,\text{in.}^2 \times 60\,\text{ksi} \times \left(21.5\,\text{in.} - "
            r"\frac{3.10\,\text{in.}}{2}\right) \times \left(\frac{1\,\text{ft}}{12\,\text{in.}}\right)",
            r"236\,\text{kip·ft}",
            label="eq:moment",
            number="(1)",
        ),
        chain(
            "E_c",
            r"57{,}000 \sqrt{f'_c}",
            r"57{,}000 \sqrt{4500}\,\text{psi}",
            r"3820\,\text{ksi}",
            note=TYPED,
        ),
        chain(r"\phi M_n", "0.9 M_n", r"0.9 \times 236", "213", verdict="ok", boxed=True),
        Heading("step", "Step 1."),
        chain("P", names, loads, r"7818\,\text{kip}", verdict="ng"),
        chain("Q", rf"\frac{{{names}}}{{12}}", rf"\frac{{{loads}}}{{12}}", r"651.5\,\text{kip}"),
        chain("R", rf"\sqrt{{{names}}}", rf"\sqrt{{{loads}}}", "88.4"),
        chain("S", rf"2 ({names})^2", rf"2 ({loads})^2", "-1"),
        Inset((Paragraph((Run("Inside a procedure:"),)), chain("x", "-y", "-(-3)", "3"))),
        Paragraph((Run(TYPED), Run(" See "), Run("Table 1", link="#loads"), Run("."))),
        *read_prose(PROSE, {}),
        Table(
            ((Run("Bar"),), (Maths(read_latex("|A_s|")),)),
            (((Run(TYPED + " | x"),), (Run("0.79"),)), ((Run("No. 9"),), (Run("1.00"),))),
            ("left", "right"),
            (Run(TYPED),),
            "loads",
            "Table 1",
        ),
        Figure(
            Plot(Axis(label="x"), Axis(label="y"), (Curve((0, 1, 2), (0, 1, 4)),)),
            (Run(TYPED),),
            "",
            "Figure 1",
        ),
    )
    givens = (
        chain("b", r"12\,\text{in.}"),
        chain("f'_c", r"4500\,\text{psi}"),
        chain(r"\ell", r"20\,\text{ft}"),
    )
    statement = read_prose(r"A beam spans 20 ft. Show that $\phi M_n \ge M_u$.", {})
    return (
        Sheet("4-1", TYPED, statement, givens, (read_latex(r"\phi M_n"),), body),
        Sheet("4-2", "Slab", statement, (), (), (Room(3), chain("t", "8", boxed=True))),
    )


@pytest.fixture(scope="session")
def typed():
    """Text that means something in LaTeX, HTML, Markdown or XML."""
    return TYPED


@pytest.fixture(scope="session")
def sampler():
    def make(book=False, homework=False, **settings):
        first, second = sheets()
        chapters = (Chapter("Flexure", (first,), "4"), Chapter("Slabs", (second,), "5"))
        return Document(
            Settings(**settings), chapters if book else (Chapter("", (first, second)),), book, homework
        )

    return make


@pytest.fixture(scope="session")
def holding():
    """Make a document of the given blocks."""

    def make(*blocks, **settings):
        return Document(Settings(**settings), (Chapter("", (Sheet("1", "", (), (), (), blocks),)),))

    return make


@pytest.fixture(scope="module")
def browser(need):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=need("chromium"))
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def past_the_margin():
    """List what pokes out of a browser page's text column. Only what has a scroll bar of its own may."""
    script = """() => {
        const edge = document.querySelector("main").getBoundingClientRect().right + 2;
        return [...document.querySelectorAll("main :is(math, img, p, .note, .verdict, table)")]
            .filter(part => !part.closest(".wide, .table") && part.getBoundingClientRect().right > edge)
            .map(part => part.textContent);
    }"""
    return lambda page: page.evaluate(script)


@pytest.fixture(scope="session")
def converted(need, tmp_path_factory):
    """Turn a Word file into a PDF with LibreOffice."""
    soffice, folder = need("soffice"), tmp_path_factory.mktemp("libreoffice")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"

    def convert(content):
        (folder / "m.docx").write_bytes(content)
        (folder / "m.pdf").unlink(missing_ok=True)
        command = [soffice, profile, "--headless", "--convert-to", "pdf", "m.docx"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
        return pypdfium2.PdfDocument((folder / "m.pdf").read_bytes())

    return convert

"""Fuzz the LaTeX reader, the prose reader or the document audit. Only a CalcsheetError may come out.

    pip install atheris
    python benchmarks/fuzz_reader.py audit -max_total_time=120

Arguments after the target go to libFuzzer. Each byte past 127 stands for a piece of LaTeX or Markdown, so that
the fuzzer spends its time on their combinations and not on spelling them.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

import calcsheet.units  # noqa: F401  Loaded before instrumenting, which would only slow Pint down.

with atheris.instrument_imports(include=["calcsheet"]):
    from calcsheet.audit.documents import audit_document, audit_markdown
    from calcsheet.errors import CalcsheetError
    from calcsheet.notation.prose import read_prose
    from calcsheet.notation.reader import read_latex
    from calcsheet.notation.text import to_text

WORDS = r"""
    \frac{ }{ \sqrt \sqrt[ \left( \right) \text{ \mathrm{ \rm \begin{aligned} \end{aligned} \begin{cases}
    \end{cases} \begin{vmatrix} \end{vmatrix} \\ \times \cdot \pm \approx \le \ne \sin \tan^{-1} \log \ln \exp
    \max \gcd \arg \pi \binom \over \choose \bmod \angle \parallel \overline \cancel \boxed \underbrace \ce{ \pu{
    \SI{ \num{ \ang{ \si{ \per \kilo \metre \% \$ ^\circ \Omega \mu \Phi \quad \, \tag \not \Rightarrow \hat
    \text{kN} \text{m} \text{s} \text{mol} \text{kg} \text{in.} \text{psi} \text{°C} \text{lb} million =0 =1 =2.50
    10^{ 10^{-200} 10^{200} 1,000 0,5 1e3 12.5 0.00 100 x=3 $$ \[ \] \( \) ``` <sub> </sub> <sup> </sup> <!--
    \newcommand{\a}[1]{ \def\b{ \a \b #1 \input{ \section{ \item \begin{equation} \end{equation} Problem (a)
    ² ₁ ½ ° ′ √ × − ٣ [@a] {a=}
"""
PIECES = WORDS.split()


def spelt(data: bytes) -> str:
    return "".join(chr(byte) if byte < 128 else PIECES[(byte - 128) % len(PIECES)] for byte in data)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fuzzed.tex")

        def audit_latex(text: str) -> None:
            path.write_text(text, encoding="utf-8")
            audit_document(path)

        targets = {
            "reader": lambda text: to_text(read_latex(text)),
            "prose": lambda text: read_prose(text, {}),
            "audit": lambda text: audit_markdown(f"$${text}$$"),
            "markdown": audit_markdown,
            "latex": audit_latex,
        }
        if len(sys.argv) < 2 or sys.argv[1] not in targets:
            sys.exit(f"usage: fuzz_reader.py {'|'.join(targets)} [libFuzzer's options]")
        target = targets[sys.argv.pop(1)]

        def attempt(data: bytes) -> None:
            with suppress(CalcsheetError):
                target(spelt(data))

        atheris.Setup(sys.argv, attempt)
        atheris.Fuzz()


if __name__ == "__main__":
    main()

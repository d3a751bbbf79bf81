"""What the words around a chain say of it: that it follows, is claimed, is denied, or is the answer."""

import re

from calcsheet.audit.arithmetic.chains import Chain
from calcsheet.audit.arithmetic.tokens import spelt
from calcsheet.notation.tree import Styled, items_of

_FOLLOWS = re.compile(r"\W*+(?:so|thus|hence|therefore|then|giving|(?:which )?(?:gives|yields))?\W*+", re.I)
_DENIAL = re.compile(
    r"\b(?:n\. ?g|ng|nok|no good|not (?:o\.? ?k|true|satisfied|met|adequate|safe|possible)|fails?|false|unsafe"
    r"|incorrect|contradiction|impossible|voldoet niet|nicht erfüllt)\b|\bno\W*$|[✗✘?]",
    re.IGNORECASE,
)
_LEAD_IN = re.compile(r"^(?:[\s,.:;*(—-]|which|this|that|is|an?\b|\\text\w\w\{)*", re.IGNORECASE)
_ASSERTS = re.compile(r"\b(?:since|because|clearly|here)\W*$", re.IGNORECASE)
_APPROVES = re.compile(r"\W*(?:o\.? ?k\b|[✓✔])", re.IGNORECASE)
_CONCLUDES = re.compile(r"\b(?:therefore|thus|hence|so|answer|finally)\b", re.IGNORECASE)
_CHOOSES = re.compile(
    r"\b(?:use|say|take|try|choose|provide|adopt|select|round\w*|assume|let|set|if|for|with|govern\w*|next|now)\b",
    re.IGNORECASE,
)
_ALTERNATIVE = re.compile(r"[,;]|(?:or|and)\b")


def only_links(prose: str) -> bool:
    """Say whether the prose between two chains does no more than lead from one to the other."""
    return bool(_FOLLOWS.fullmatch(prose))


def is_denied(chain: Chain, prose: str) -> bool:
    """Say whether the author calls a relation false: a check that fails is often written so."""
    remark = f"{spelt(chain.members[-1][-6:])} {chain.after}"
    return bool(_DENIAL.search(remark) or _DENIAL.match(_LEAD_IN.sub("", prose[:80])))


def is_claimed(lead: str, chain: Chain, prose: str) -> bool:
    """Say whether an inequality is put as a fact, and not as a condition."""
    return bool(_ASSERTS.search(lead) or _APPROVES.match(chain.after or prose)) and not is_denied(
        chain, prose
    )


def is_conclusion(lead: str, chain: Chain) -> bool:
    """Say whether a value is put as the answer, and not as a choice or another case."""
    boxed = any(isinstance(item, Styled) and item.kind == "boxed" for item in items_of(chain.node))
    return bool(boxed or "\\therefore" in chain.source or _CONCLUDES.search(lead)) and not _CHOOSES.search(
        lead
    )


def offers_another(chain: Chain) -> bool:
    return bool(_ALTERNATIVE.match(chain.after))


def implies_next(chain: Chain) -> bool:
    return chain.after.startswith(("⇒", "⇔", "→", "∴"))

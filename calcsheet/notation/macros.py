"""The LaTeX macros that stand for one character, one function name or one space."""


def _pairs(table: str) -> dict[str, str]:
    words = table.split()
    return dict(zip(words[::2], words[1::2], strict=True))


# Where several macros give one character, the first is the one to print.
SYMBOLS: dict[str, str] = _pairs(
    """
    alpha α  beta β  gamma γ  delta δ  epsilon ϵ  varepsilon ε  zeta ζ  eta η  theta θ  vartheta ϑ  iota ι
    kappa κ  varkappa ϰ  lambda λ  mu μ  nu ν  xi ξ  pi π  varpi ϖ  rho ρ  varrho ϱ  sigma σ  varsigma ς
    tau τ  upsilon υ  phi ϕ  varphi φ  chi χ  psi ψ  omega ω
    Gamma Γ  Delta Δ  Theta Θ  Lambda Λ  Xi Ξ  Pi Π  Sigma Σ  Upsilon Υ  Phi Φ  Psi Ψ  Omega Ω
    ell ℓ  hbar ℏ  infty ∞  partial ∂  nabla ∇  emptyset ∅  varnothing ∅  aleph ℵ  Re ℜ  Im ℑ  imath ı
    times ×  cdot ·  div ÷  pm ±  mp ∓  ast ∗  star ⋆  circ ∘  bullet ∙  oplus ⊕  ominus ⊖  otimes ⊗  odot ⊙
    cap ∩  cup ∪  wedge ∧  land ∧  vee ∨  lor ∨  neg ¬  lnot ¬  setminus ∖  dagger †  ddagger ‡
    le ≤  leq ≤  leqslant ≤  leqq ≤  ge ≥  geq ≥  geqslant ≥  geqq ≥  ne ≠  neq ≠  ll ≪  gg ≫
    approx ≈  thickapprox ≈  approxeq ≊  equiv ≡  propto ∝  sim ∼  simeq ≃  cong ≅  doteq ≐  triangleq ≜
    lesssim ≲  gtrsim ≳  nless ≮  ngtr ≯  nleq ≰  ngeq ≱  coloneqq ≔  coloneq ≔
    in ∈  notin ∉  ni ∋  subset ⊂  supset ⊃  subseteq ⊆  supseteq ⊇  perp ⊥  bot ⊥  top ⊤  parallel ∥  mid ∣
    Rightarrow ⇒  Leftarrow ⇐  Leftrightarrow ⇔  to →  rightarrow →  leftarrow ←  gets ←  leftrightarrow ↔
    implies ⇒  impliedby ⇐  iff ⇔  Longrightarrow ⇒  Longleftarrow ⇐  Longleftrightarrow ⇔
    longrightarrow →  longleftarrow ←  longleftrightarrow ↔  mapsto ↦  rightleftharpoons ⇌
    uparrow ↑  downarrow ↓  updownarrow ↕  Uparrow ⇑  Downarrow ⇓  nearrow ↗  searrow ↘  swarrow ↙  nwarrow ↖
    circlearrowleft ↺  circlearrowright ↻  curvearrowleft ↶  curvearrowright ↷
    therefore ∴  because ∵  forall ∀  exists ∃  angle ∠  measuredangle ∡  triangle △  square □  checkmark ✓
    sum ∑  prod ∏  int ∫  iint ∬  iiint ∭  oint ∮  bigcup ⋃  bigcap ⋂
    ldots …  dots …  dotsc …  cdots ⋯  dotsb ⋯  vdots ⋮  ddots ⋱  prime ′
    langle ⟨  rangle ⟩  lceil ⌈  rceil ⌉  lfloor ⌊  rfloor ⌋  Vert ‖
    """
)

# Read, but never printed: each needs a package, or has a plainer spelling.
SYNONYMS: dict[str, str] = _pairs(
    r"""
    lt <  gt >  colon :  vert |  lvert |  rvert |  lVert ‖  rVert ‖  | ‖  { {  } }  lbrace {  rbrace }
    lbrack [  rbrack ]  lparen (  rparen )  backslash \  slash /  cdotp ·  centerdot ·  hslash ℏ  omicron ο
    upmu μ  uppi π  updelta δ  Updelta Δ  Upomega Ω  varDelta Δ  varOmega Ω  varPhi Φ  varSigma Σ
    textmu μ  micro μ  ohm Ω  textohm Ω  texttimes ×  textperiodcentered ·  textminus −
    textless <  textgreater >  rarr →  larr ←  rArr ⇒
    """
)

TEXT_SYMBOLS: dict[str, str] = _pairs(
    r"""
    % %  $ $  # #  & &  _ _  degree °  textdegree °  celsius °C  textcelsius °C  AA Å  S §  permil ‰
    textperthousand ‰  percent %  euro €  texteuro €  pounds £  textdollar $  textbackslash \
    textasciitilde ~  textasciicircum ^  textunderscore _  textbraceleft {  textbraceright }  textbar |
    textendash –  textemdash —  textquotesingle '  textquotedbl "  ss ß  o ø  O Ø
    """
)

FUNCTIONS = frozenset(
    name
    for line in (
        "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth",
        "exp ln log lg max min lim sup inf det dim arg deg gcd ker Pr",
    )
    for name in line.split()
)

SPACES: dict[str, float] = {
    **dict.fromkeys((",", "thinspace"), 0.17),
    **dict.fromkeys((":", ">", "medspace"), 0.22),
    **dict.fromkeys((";", "thickspace"), 0.28),
    **dict.fromkeys((" ", "\n", "\t", "space", "nobreakspace"), 0.33),
    **dict.fromkeys(("!", "negthinspace"), -0.17),
    "enspace": 0.5,
    "quad": 1,
    "hfill": 1,
    "qquad": 2,
}

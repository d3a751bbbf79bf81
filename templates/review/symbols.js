// Following a symbol: where it was defined, what it stands on, and all that depends on it.

const lineAt = new Map(lines.map(line => [line.index, line]));

// A line uses only earlier ones, so one pass each way finds everything.
function relativesOf(home) {
  const after = new Set([home.index]);
  for (const line of lines) if (line.uses.some(index => after.has(index))) after.add(line.index);
  const before = new Set([home.index]);
  for (const line of [...lines].reverse()) if (before.has(line.index)) line.uses.forEach(index => before.add(index));
  after.delete(home.index);
  before.delete(home.index);
  return { home, after, before };
}

// A symbol's letters without its exponent, so that the d of d² is d.
function lettersOf(element) {
  const [base, below] = element.children;
  const letters = {
    msup: () => lettersOf(base),
    msubsup: () => base.textContent + below.textContent,
  };
  return (letters[element.localName]?.() ?? element.textContent).replace(/\s/g, "");
}

// Make the symbols inside a line's maths choosable too, by finding those of its buttons there.
function markSymbols(line) {
  if (line.marked) return;
  line.marked = true;
  const buttons = all(".symbol", line.element);
  const known = new Map(buttons.map(button => [all("math > *", button).map(lettersOf).join(""), button.dataset.symbol]));
  const own = one(".defines .symbol", line.element);
  let first = true;
  const visit = parent => {
    const children = [...parent.children];
    for (let at = 0; at < children.length; at += 1) {
      const isLetter = each => each.matches("mi, msub, msubsup, msup, mover, mrow:has(> .prime)") && !one("mtext:only-child", each);
      const run = [3, 2, 1]
        .map(length => children.slice(at, at + length))
        .find(some => some.every(isLetter) && some.some(each => each.matches("mi") || one("mi", each)) && known.has(some.map(lettersOf).join("")));
      if (run) {
        // In x = x + 1 the first x is the new one.
        const letters = run.map(lettersOf).join("");
        const isOwn = first && own && letters === all("math > *", own).map(lettersOf).join("");
        for (const each of run) each.dataset.symbol = isOwn ? own.dataset.symbol : known.get(letters);
        first = false;
        at += run.length - 1;
      } else if (!children[at].matches("msub")) visit(children[at]);
    }
  };
  all(".maths", line.element).forEach(visit);
}

function showTrace(trace, button) {
  for (const line of lines) {
    const relation = !trace ? "" : line === trace.home ? "home" : trace.after.has(line.index) ? "after" : trace.before.has(line.index) ? "before" : "other";
    if (relation) line.element.dataset.relation = relation;
    else delete line.element.dataset.relation;
    if (relation === "home" || relation === "after") markSymbols(line);
  }
  for (const each of all(".chosen")) each.classList.remove("chosen");
  const panel = one("#trace");
  panel.hidden = !trace;
  if (!trace) return;
  for (const each of all(`[data-symbol="${trace.home.index}"]`)) each.classList.add("chosen");
  const value = one(".value", trace.home.element)?.textContent ?? "";
  one(".what", panel).replaceChildren(one("math", button).cloneNode(true), ` ${value}`);
  Object.assign(one(".home", panel), { href: `#${trace.home.element.id}`, textContent: `defined at ${placeOf(trace.home)}` });
  const reached = [...trace.after].map(index => lineAt.get(index));
  const answers = reached.filter(line => line.kind === "answer").map(line => one(".symbol math", line.element).cloneNode(true));
  const words = reached.length ? `${counted(reached.length, "line")} depend${reached.length === 1 ? "s" : ""} on it` : "nothing depends on it";
  one(".reach", panel).replaceChildren(
    words,
    answers.length ? `, with the answer${answers.length === 1 ? "" : "s"} ` : "",
    ...answers.flatMap((answer, at) => (at ? [", ", answer] : [answer])),
  );
}

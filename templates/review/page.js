// The filters, the keys, and keeping the page in step with the notes.

const FILTERS = {
  all: () => true,
  findings: line => line.state === "wrong" || line.state === "doubtful",
  unchecked: line => line.state === "unchecked",
  changed: line => line.changed,
  open: line => !noteOf(line).ticked,
  commented: line => Boolean(noteOf(line).comment),
};
const view = { filter: "all", trace: null, current: null };
const lineOf = element => lineAt.get(element.closest?.("article")?.dataset.index);

function commentBox(line) {
  const body = one(".body", line.element);
  if (!one("textarea", body)) body.append(one("#comment").content.cloneNode(true));
  return one("textarea", body);
}

function drawNote(line) {
  const note = noteOf(line);
  one(".tick input", line.element).checked = Boolean(note.ticked);
  line.element.classList.toggle("ticked", Boolean(note.ticked));
  if (note.comment || one("textarea", line.element)) commentBox(line).value = note.comment ?? "";
  one(".edited", line.element)?.remove();
  if (note.was && note.was !== line.text) {
    const words = { className: "message edited", textContent: `Edited since you reviewed it. It was: ${note.was}` };
    one(".source", line.element).before(Object.assign(document.createElement("p"), words));
  }
}

function drawCounts() {
  for (const button of all("[data-filter]")) {
    one(".count", button).textContent = lines.filter(FILTERS[button.dataset.filter]).length;
    button.setAttribute("aria-pressed", button.dataset.filter === view.filter);
  }
  const open = new Set(lines.filter(FILTERS.open).map(line => line.section.id));
  for (const link of all("nav a")) link.classList.toggle("done", !open.has(link.hash.slice(1)));
  const ticked = lines.filter(line => noteOf(line).ticked).length;
  Object.assign(one("#progress"), { max: lines.length || 1, value: ticked });
  one("#ticked").textContent = `${ticked} of ${counted(lines.length, "line")} ticked.`;
}

function drawOrphans() {
  const items = orphans().map(({ store, note }) => {
    const [item, was, comment, discard] = ["li", "code", "p", "button"].map(tag => document.createElement(tag));
    was.textContent = `${note.place} ${note.text}`;
    comment.textContent = note.comment;
    discard.textContent = "Discard";
    discard.onclick = () => {
      delete stores.get(store)[note.content];
      write(store);
      drawOrphans();
    };
    item.append(was, comment, discard);
    return item;
  });
  one("#orphans ul").replaceChildren(...items);
  one("#orphans").hidden = !items.length;
}

function drawNotes() {
  lines.forEach(drawNote);
  drawOrphans();
  drawCounts();
}

function applyFilters() {
  const wanted = one("#search").value.trim().toLowerCase();
  const relation = line => line.element.dataset.relation;
  for (const line of lines) {
    line.words ??= `${line.section.dataset.name} ${line.text} ${line.element.textContent}`.toLowerCase();
    const passes = FILTERS[view.filter](line) && (!wanted || line.words.includes(wanted) || Boolean(noteOf(line).comment?.toLowerCase().includes(wanted)));
    // A chosen symbol's lines are shown whatever the filter, or there would be nothing to follow.
    line.element.hidden = !view.trace ? !passes : relation(line) === "other" && (one("#only").checked || !passes);
  }
  const shown = new Set(lines.filter(line => !line.element.hidden).map(line => line.section));
  for (const section of all("section.problem")) section.hidden = !shown.has(section);
  for (const link of all("nav a")) link.parentNode.hidden = one(link.hash).hidden;
  for (const each of all(".overview")) each.hidden = Boolean(wanted) || !["all", each.dataset.under].includes(view.filter);
  one("#nothing").hidden = shown.size > 0;
  drawCounts();
}

// Change what is shown, while the line in hand stays where it is on the screen.
function steadily(line, change) {
  const top = line?.element.getBoundingClientRect().top;
  change();
  applyFilters();
  if (line && !line.element.hidden) scrollBy(0, line.element.getBoundingClientRect().top - top);
}

function follow(line, index) {
  const home = view.trace?.home.index === index ? undefined : lineAt.get(index);
  steadily(line, () => {
    view.trace = home ? relativesOf(home) : null;
    showTrace(view.trace, home && one(`button[data-symbol="${index}"]`, line.element));
  });
}

function tick(chosen, ticked) {
  annotate(chosen, { ticked });
  chosen.forEach(drawNote);
  drawCounts();
}

function move(step, wanted = () => true) {
  const order = step > 0 ? lines : [...lines].reverse();
  const next = order.slice(order.indexOf(view.current) + 1).find(line => !line.element.hidden && wanted(line));
  next?.element.focus({ preventScroll: true });
  next?.element.scrollIntoView({ block: "nearest" });
}

const KEYS = {
  j: () => move(1),
  k: () => move(-1),
  n: () => move(1, FILTERS.findings),
  N: () => move(-1, FILTERS.findings),
  x: line => line && tick([line], !noteOf(line).ticked),
  c: line => line && commentBox(line).focus(),
  s: line => line && one(".symbol", line.element)?.click(),
  "/": () => one("#search").focus(),
  Escape: line => follow(line),
};

document.addEventListener("keydown", event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("textarea, #search")) {
    if (event.key === "Escape") (lineOf(event.target) ?? lines.find(line => !line.element.hidden))?.element.focus();
  } else if (Object.hasOwn(KEYS, event.key)) {
    event.preventDefault();
    KEYS[event.key](view.current?.element.hidden ? null : view.current);
  }
});
document.addEventListener("focusin", event => (view.current = lineOf(event.target) ?? view.current));
document.addEventListener("focusout", ({ target }) => {
  if (target.matches("textarea") && !target.value) setTimeout(() => target === document.activeElement || target.remove(), 200);
});
document.addEventListener("pointerover", event => lineOf(event.target) && markSymbols(lineOf(event.target)));

document.addEventListener("click", ({ target }) => {
  const [line, symbol, filter] = [lineOf(target), target.closest("[data-symbol]"), target.closest("[data-filter]")];
  if (line && symbol) follow(line, symbol.dataset.symbol);
  else if (target.matches(".note")) commentBox(line).focus();
  else if (target.matches(".tick input")) tick([line], target.checked);
  else if (target.matches(".tick-sound")) {
    const isSound = each => !each.element.hidden && !FILTERS.findings(each) && !FILTERS.unchecked(each);
    tick(lines.filter(each => each.section.contains(target) && isSound(each)), true);
  } else if (filter) {
    view.filter = filter.dataset.filter;
    follow(null);
  }
});
document.addEventListener("input", ({ target }) => {
  if (target.matches("textarea")) {
    annotate([lineOf(target)], { comment: target.value });
    drawCounts();
  } else if (target.matches("#search")) follow(null);
  else if (target.matches("#only")) steadily(view.current, () => {});
});

one("#close").onclick = () => follow(view.current);
one("#export").onclick = () => download("md", "text/markdown", asMarkdown());
one("#save").onclick = () => download("json", "application/json", asJson());
one("#load").onclick = () => one("#file").click();
one("#file").onchange = async ({ target }) => {
  const [chosen] = target.files;
  try {
    notify(merge(await chosen.text()));
  } catch {
    notify(`${chosen.name} is not a file of notes that this page saved.`);
  }
  target.value = "";
  for (const store of stores.keys()) followEdits(store);
  drawNotes();
  one("#notice").scrollIntoView({ block: "nearest" });
};
// Another tab may have the same review open.
addEventListener("storage", () => {
  for (const store of stores.keys()) read(store);
  drawNotes();
});

for (const store of stores.keys()) {
  read(store);
  followEdits(store);
}
drawNotes();

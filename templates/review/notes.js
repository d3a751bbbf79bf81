// Ticks and comments. Each audited file has a store of notes in the browser, filed by what each line says.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const one = (selector, within = document) => within.querySelector(selector);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const lines = all("article").map(element => ({
  ...element.dataset,
  element,
  section: element.closest("section"),
  uses: element.dataset.uses.split(" ").filter(Boolean),
  changed: Boolean(one(".changed", element)),
}));
const stores = new Map(lines.map(line => [line.section.dataset.store, {}]));
const storeOf = line => line.section.dataset.store;
const noteOf = line => stores.get(storeOf(line))[line.content] ?? {};
const placeOf = line => one(".place", line.element).textContent;
const isNote = note => typeof note?.content === "string" && typeof note.comment === "string";

function notify(words) {
  Object.assign(one("#notice"), { textContent: words, hidden: false });
}

function read(store) {
  try {
    const notes = JSON.parse(localStorage.getItem(`calcsheet-review:${store}`) ?? "[]");
    stores.set(store, Object.fromEntries(notes.filter(isNote).map(note => [note.content, note])));
  } catch {
    notify("This browser will not keep your notes. Save them as JSON before you leave.");
  }
}

function write(store) {
  try {
    localStorage.setItem(`calcsheet-review:${store}`, JSON.stringify(Object.values(stores.get(store))));
  } catch {
    notify("This browser will not keep your notes. Save them as JSON before you leave.");
  }
}

function file(line, changes) {
  const { content, slot, text } = line;
  const whereabouts = { file: line.section.dataset.file, place: placeOf(line), problem: line.section.dataset.name };
  const note = { ticked: false, comment: "", ...noteOf(line), ...changes, ...whereabouts, content, slot, text };
  const notes = stores.get(storeOf(line));
  if (note.ticked) delete note.was;
  if (note.ticked || note.comment || note.was) notes[content] = note;
  else delete notes[content];
}

function annotate(chosen, changes) {
  for (const line of chosen) file(line, changes);
  new Set(chosen.map(storeOf)).forEach(write);
}

// Notes that match no line of this page.
function strays(store) {
  const own = lines.filter(line => storeOf(line) === store);
  const present = new Set(own.map(line => line.content));
  return Object.values(stores.get(store)).filter(note => !present.has(note.content));
}

// A line that was edited keeps its comment and loses its tick, since nobody has reviewed what it says now.
function followEdits(store) {
  const notes = stores.get(store);
  const free = new Map(
    lines.filter(line => storeOf(line) === store && line.slot && !notes[line.content]).map(line => [line.slot, line]),
  );
  const moved = strays(store).filter(note => free.has(note.slot));
  for (const note of moved) {
    const line = free.get(note.slot);
    const comment = [noteOf(line).comment, note.comment].filter(Boolean).join("\n");
    delete notes[note.content];
    file(line, { comment, was: note.was ?? note.text });
  }
  if (moved.length) write(store);
}

const orphans = () =>
  [...stores.keys()].flatMap(store => strays(store).filter(note => note.comment).map(note => ({ store, note })));

function download(suffix, type, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = `review-${document.body.dataset.title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60)}.${suffix}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function asMarkdown() {
  const code = text => `\`\` ${text.replace(/\s+/g, " ").replaceAll("``", "` `")} \`\``;
  const quoted = comment => (comment ? `\n\n${comment.replace(/^/gm, "  > ")}\n` : "");
  const ticked = lines.filter(line => noteOf(line).ticked).length;
  const rows = [`# Review of ${document.body.dataset.title}`, "", `${ticked} of ${counted(lines.length, "line")} ticked.`];
  let section;
  for (const line of lines) {
    const note = noteOf(line);
    const alarms = all(".message.wrong, .message.doubtful", line.element).map(each => each.textContent);
    if (!note.ticked && !note.comment && !alarms.length) continue;
    if (section !== line.section) rows.push("", `## ${one("h2", line.section).textContent}`, "");
    section = line.section;
    const verdict = alarms.length ? `${line.state}: ${code(alarms.join("; "))}` : line.state;
    rows.push(`- [${note.ticked ? "x" : " "}] ${placeOf(line)} ${code(line.text)} (${verdict})${quoted(note.comment)}`);
  }
  const gone = orphans().map(({ note }) => `- ${note.place} ${code(String(note.text))}${quoted(note.comment)}`);
  if (gone.length) rows.push("", "## Comments on lines that are not in this audit", "", ...gone);
  return `${rows.join("\n")}\n`;
}

function asJson() {
  for (const line of lines) file(line, {});
  const notes = [...stores.values()].flatMap(Object.values);
  return `${JSON.stringify({ format: 1, notes }, null, 1)}\n`;
}

// Take in saved notes, perhaps from another machine, without losing any that are here. Gives how many found a file.
function merge(text) {
  const basename = path => String(path).split(/[\\/]/).pop();
  const notes = JSON.parse(text).notes.filter(isNote);
  const sections = all("section.problem").map(section => section.dataset);
  let taken = 0;
  for (const note of notes) {
    const home =
      sections.find(each => each.file === note.file) ?? sections.find(each => basename(each.file) === basename(note.file));
    if (!home) continue;
    const own = stores.get(home.store)[note.content] ?? { comment: "" };
    const comment = own.comment.includes(note.comment) ? own.comment : `${own.comment}\n${note.comment}`.trim();
    stores.get(home.store)[note.content] = { ...note, comment, ticked: Boolean(own.ticked || note.ticked) };
    taken += 1;
  }
  for (const store of stores.keys()) write(store);
  return `Loaded ${taken} of ${counted(notes.length, "note")}.`;
}

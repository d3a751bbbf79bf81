<#- What every style shares in the embedded engine. A value is printed as a Typst string. -#>
<% macro strip(row) %>
<% if row.ghost is not none %>#hide($<< row.ghost|maths >>$)/**/<% endif %>
<% if row.hang %>#h(<< (row.hang * look.size)|pt >>)/**/<% endif %>
<% for part in row.parts %>
<% if part.strips is defined %>
<% if part.function %><< part.function >>/**/#h(0.2em)<% endif %>
mat(delim: #("{", <% if part.closed %>"}"<% else %>none<% endif %>), align: #left, row-gap: #calc.max(leading, 0.65 * size),
<%- for inner in part.strips %> #h(0.15em)/**/display(<< strip(inner) >>)/**/#h(0.25em)/**/;<% endfor %>)/**/
<%- else %>
<< part|maths >>/**/
<%- endif %>
<% endfor %>
<% if row.verdict %>#verdict(<< words[row.verdict] >>, <<(row.verdict == "ng")|flag>>)/**/<% endif %>
<% if row.note %>#h(1em)#box(prose(note(<< row.note >>)))/**/<% endif %>
#strut
<%- endmacro %>
<% macro lead(item) %>
<% if item.lead %>#hang(<< item.indent|pt >>, left, << pen(item.lead_kind) >>(<< item.lead >>))/**/<% endif %>
<% endmacro %>
<% macro pen(kind) %><% if kind in ("section", "case") %>lead<% else %>mark<% endif %><% endmacro %>
#set document(title: << heads.title|exact >>, author: << (settings.student or settings.author)|exact >>, date: none)
#let (ink, red, pencil) = (rgb(<< inks.ink >>), rgb(<< inks.red >>), rgb(<< inks.pencil >>))
#let (size, gap, leading) = (<< look.size|pt >>, << look.gap|pt >>, << (look.baseline - look.size)|pt >>)
#let (text-width, text-height) = (<< look.width|pt >>, << look.height|pt >>)
#set page(
  width: << look.paper_width|pt >>, height: << look.paper_height|pt >>,
  margin: (top: << look.top|pt >>, bottom: << look.bottom|pt >>, left: << look.left|pt >>, right: << look.right|pt >>),
)
#set text(size: size, fill: ink, lang: << language >>, dir: ltr, hyphenate: false, overhang: false)
#set text(top-edge: 0.75em, bottom-edge: -0.25em)
#set par(leading: leading, spacing: 0pt)
#set block(spacing: 0pt)
#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): set par(leading: leading + gap)
#show raw: set text(size: 1.1em, style: "normal", weight: 400)
#show heading: none
<< maths >>
#let strut = box(height: size, baseline: 0.25 * size)
#let tall-strut = box(height: 1.35 * size, baseline: 0.38 * size)
#let hang(indent, side, body) = box(width: 0pt, move(dx: -indent, box(width: indent, align(side, prose(body)))))
#let fit(room, body) = context {
  let natural = measure(body)
  let factor = calc.min(room / calc.max(natural.width, 1pt), 0.85 * text-height / calc.max(natural.height, 1pt))
  if factor >= 1 { box(body) } else { box(scale(factor * 100%, reflow: true, box(width: natural.width + 1pt, body))) }
}
#let target(name) = [#metadata(none)#label(name)]
#let cited(name, body) = context {
  let found = query(label(name))
  if found == () { body } else { link(found.first().location(), body) }
}
#let placed(indent, keep, above, body) = block(
  width: 100%, inset: (left: indent), sticky: keep, above: leading + above, body,
)
#let aside(room, work, words, number) = grid(
  columns: (1fr, room - 1em), column-gutter: 1em, align: (horizon + left, horizon + right), work,
  grid(columns: (1fr, auto), align: horizon + right, words, if number != none { h(1em) + number }),
)

<% block pens %>
#let lead = strong
#let mark = strong
#let statement(body) = { show math.equation: set text(weight: 700); strong(body) }
#let column-head = statement
#let note(words) = { set par(leading: 0.15em, justify: false); text(size: 0.85 * size, fill: pencil, words) }
#let verdict(word, failed) = h(1.2em) + prose(text(fill: red, weight: if failed { 700 } else { 400 }, word))
#let answer(body) = box(stroke: 0.6pt + ink, inset: (x: 0.6em, y: 0.28em), body)
#let rule = 0.7pt + ink
#let cover(body) = block(stroke: (top: 2pt + ink, bottom: rule), body)
<% endblock %>
<% block setup %><% endblock %>
<% block preamble %><% endblock %>

<% if document.book %>
<% block title_page %>
<% set title_size = 2.6 * size_for(heads.title, 0.7 * look.width / 2.6, 5) %>
#page(header: none, footer: none, align(center, {
  set par(justify: false)
  v(0.22 * text-height)
  cover(block(width: 0.8 * text-width, inset: (x: 1.5em, y: 2.5em), {
    par(leading: 0.25em, text(size: << title_size|pt >>, mark(<< heads.title >>)))
    v(1.4em)
    par(text(size: 1.5em, << heads.edition >>))
  }))
  v(4em)
<% for words in (settings.student, settings.author, settings.course, settings.date) if words %>
  par(text(size: 1.2em, << words >>))
  v(1em)
<% endfor %>
}))
<% endblock %>
<% endif %>
<% for chapter in ([none] if document.book else []) + document.chapters|list %>
<% set topic = heads.topic(chapter) %>
<% if heads.starts_page(chapter) %>
<% block running_head scoped %>
#set page(header-ascent: 1.8 * size, header: block(width: 100%, stroke: (bottom: 0.4pt + ink), inset: (bottom: 4pt), {
<% set left, right = heads.ends(topic) %>
  set text(size: << (0.9 * size_for(left + right, look.width - 60))|pt >>)
  box(<< left >>) + h(1fr) + box(<< right >>) + h(18pt) + context counter(page).display()
}))
<% endblock %>
<% endif %>
<% if chapter is none %>
<% block contents %>
#placed(0pt, true, 0pt, text(size: 1.9em, mark(<< words.contents >>)))
#v(2 * gap)
#context for entry in query(heading) {
  let chapter = entry.supplement == [chapter]
  let number = str(counter(page).at(entry.location()).first())
  let words = if chapter { mark(entry.body) + h(1fr) } else { entry.body + [ ] + box(width: 1fr, repeat(gap: 0.45em)[.]) }
  placed((entry.level - 1) * << look.indent|pt >>, chapter, if chapter { 2.5 * gap } else { 0pt }, link(entry.location(),
    par(justify: false, words + box(width: 2.2em, align(right, number)))))
}
<% endblock %>
<% else %>
<% if loop.first and document.homework %>
<% block homework_head %>
#grid(columns: (1fr, 1fr), column-gutter: 1em, row-gutter: leading + gap, align: (left, right),
  grid.cell(colspan: 2, align: center, text(size: 1.4em, mark(<< settings.title >>)) + v(gap)),
  << heads.student >>, << heads.date >>, grid.cell(colspan: 2, << heads.course >>))
#v(gap + leading)
#line(length: 100%, stroke: rule)
<% endblock %>
<% endif %>
<% if chapter.title %>
<% set anchor %>heading(level: 1, supplement: [chapter], << heads.chapter(chapter) >>)<% endset %>
<% block chapter scoped %>
#placed(0pt, true, 6 * gap, {
  set par(justify: false)
  << anchor >>
<% if chapter.number %>
  par(text(size: 1.15em, fill: pencil, << heads.chapter_number(chapter) >>))
  v(gap)
<% endif %>
  par(text(size: 1.9em, mark(<< chapter.title >>)))
})
<% endblock %>
<% endif %>
<% for sheet in chapter.sheets %>
<% set anchor %>heading(level: << (2 if chapter.title else 1)|safe >>, << heads.problem(sheet) >>)<% endset %>
<% block problem_head scoped %>
#placed(0pt, true, 4 * gap, {
  << anchor >>
  par(justify: false, text(size: 1.15em, mark(<< heads.short(sheet) >>)))
})
<% endblock %>
<% set items = lay_out(sheet) %>
<% set closing = items|selectattr("block.kind", "eq", "split")|list|last %>
<% for item in items %>
<% set it = item.block %>
<% set at %><< item.indent|pt >>, << item.keep|flag >>, << (item.above * look.gap)|pt >><% endset %>
<% if it.kind == "line" %>
<% block line scoped %>
<% set work %>$ << lead(item) >><% for row in it.strips %><< strip(row) >><% if not loop.last %> \ <% endif %><% endfor %> $<% endset %>
<% if it.boxed %>
<% set work %>grid(columns: 2, align: horizon, answer(<< work >>), <% if it.verdict %>verdict(<< words[it.verdict] >>, << (it.verdict == "ng")|flag >>)<% endif %>)<% endset %>
<% endif %>
<% if it.snug %><% set work %>fit(<< it.room|pt >>, << work >>)<% endset %><% endif %>
<% if it.centred %><% set work %>align(center, box(<< work >>))<% endset %><% endif %>
<% if it.aside %>
<% set work %>aside(<< it.aside|pt >>, << work >>, note(<< it.note >>), <% if it.number %><< it.number >><% else %>none<% endif %>)<% endset %>
<% endif %>
#placed(<< at >>, block(breakable: false, width: 100%, <% if it.label %>target(<< it.label|exact >>) + <% endif %><< work >>))
<% endblock %>
<% elif it.kind == "beside" %>
<% block beside scoped %>
#placed(<< at >>, par(leading: 0pt, justify: false, [<< lead(item) >>
<%- for row, width in it.cells %>
<% if it.boxed %>#box(baseline: 50% - 0.25 * size, answer($ << strip(row) >>#tall-strut $))#h(1.2em, weak: true)
<%- else %>#box(width: << (width - 0.1)|pt >>, $display(<< strip(row) >>)$)<% endif %>
<% endfor %>]))
<% endblock %>
<% elif it.kind == "paragraph" %>
<% block paragraph scoped %>
#placed(<< at >>, par(<% if item.bold %>statement<% endif %>([<< lead(item) >>
<%- if item.marker %>#hang(<< item.indent|pt >>, right, << item.marker >> + box(width: 0.5em))<% endif %>] + << it.spans|spans >>)))
<% endblock %>
<% elif it.kind == "caption" %>
<% block caption scoped %>
#placed(<< at >>, align(center, <% if it.label %>target(<< it.label|exact >>) + <% endif %>
par(justify: false, mark(<< it.mark >>) + <% if it.mark and it.spans %>h(0.7em) + <% endif %><< it.spans|spans >>)))
<% endblock %>
<% elif it.kind == "table" %>
<% block table scoped %>
#placed(<< at >>, block(width: 100%, breakable: << (not it.whole)|flag >>, {
  set align(center)
  set text(size: << it.size|pt >>)
  set par(justify: false, leading: 0.25em)
  show math.equation: it => it + box(height: 1em, baseline: 0.25em)
  table(
    columns: (<% for width in it.widths %><< (width + 2 * it.padding)|pt >>, <% endfor %>),
    align: (<% for side in it.align %><< side|safe >>, <% endfor %>),
    inset: (x: << it.padding|pt >>, y: 0.3em), stroke: none,
    table.hline(stroke: rule),
<% if it.head %>
    table.header(<% for cell in it.head %>column-head(<< cell|spans >>), <% endfor %>table.hline(stroke: 0.4pt + ink)),
<% endif %>
<% for cells in it.rows %>
    <% for cell in cells %><< cell|spans >>, <% endfor %>

<% endfor %>
    table.hline(stroke: rule),
  )
}))
<% endblock %>
<% elif it.kind == "figure" %>
<% block figure scoped %>
#placed(<< at >>, align(center, <% if it.label %>target(<< it.label|exact >>) + <% endif %>
grid(columns: << it.pictures|length|safe >>, column-gutter: 14pt, align: horizon
<%- for path, width in it.pictures %>, image(<< path|exact >>, width: << width|pt >>)<% endfor %>)))
<% endblock %>
<% elif it.kind == "code" %>
<% block code scoped %>
#placed(<< at >>, par(justify: false, (<% for row in it.lines %>raw(<< row|exact >>), <% endfor %>).join(linebreak())))
<% endblock %>
<% elif it.kind == "room" %>
<% block room scoped %>
<# With nothing drawn in it, this block would not end the run of blocks that are tied to it. #>
#block(width: 1pt, height: << (it.least * look.baseline)|pt >>, breakable: false, fill: rgb(0, 0, 0, 0))
#v(<< ((it.lines - it.least) * look.baseline)|pt >>)
<% endblock %>
<% elif it.kind == "split" %>
<% block split scoped %>
<% if it.edge == "left" %>
#placed(0pt, << closing.keep|flag >>, << (item.above * look.gap)|pt >>, block(breakable: false, grid(columns: (<< it.width|pt >>, 1fr), column-gutter: 14pt)[
<% elif it.edge == "middle" %>
][
<% else %>
]))
<% endif %>
<% endblock %>
<% else %>
<% block heading scoped %>
#placed(<< at >>, par(<% if item.bold %>statement<% endif %>(<% if it.mark %><< pen(it.kind) >>(<< it.mark >>) + <% if it.spans %>h(0.6em) + <% endif %><% endif %>
<< it.spans|spans >>)))
<% endblock %>
<% endif %>
<% endfor %>
<% endfor %>
<% endif %>
<% endfor %>

<% extends "page/base.typ" %>
<% import "handwritten/paper.jinja" as paper with context %>

<% block pens %>
#set strong(delta: 100)
#show emph: it => underline(offset: 0.18em, stroke: 0.4pt + ink, evade: false, it.body)
#let mark(body) = text(weight: 400, body)
#let underlined(body) = underline(offset: 0.22em, stroke: (paint: ink, thickness: 0.6pt, cap: "round"), evade: false, body)
#let lead(word) = underlined(mark(word))
#let statement = mark
#let column-head(body) = body
#let note(words) = { set par(leading: 0.15em); text(size: 0.85 * size, fill: pencil, words) }
#let verdict(word, failed) = h(1.2em) + box(rotate(-4deg, text(font: "Kalam", weight: 400, style: "italic", fill: red,
  size: if failed { 1.15 * size } else { size }, word)))
#let rule = (paint: ink, thickness: 0.7pt, cap: "round", join: "round")
// Four strokes of the pen, which bow a little and overshoot at the corners.
#let framed(fill, body) = context box({
  let body = box(inset: (x: 0.6em, y: 0.3em), body)
  place(box(..measure(body), fill: fill, curve(stroke: rule,
    curve.move((-1.5pt, 0.8pt)), curve.quad((50%, -0.9pt), (100% + 1pt, 0.3pt)),
    curve.move((100% - 0.6pt, -1.2pt)), curve.quad((100% + 0.6pt, 50%), (100% - 0.2pt, 100% + 1.2pt)),
    curve.move((100% + 1.2pt, 100% - 0.6pt)), curve.quad((50%, 100% + 0.9pt), (-1pt, 100%)),
    curve.move((0.2pt, 100% + 1.5pt)), curve.quad((-0.5pt, 50%), (0.8pt, -0.8pt)),
  )))
  body
})
#let answer = framed.with(rgb(<< paper.highlight >>))
#let cover = framed.with(rgb(<< paper.label >>))
<% endblock %>

<% block setup %>
<% if settings.background == "ruled" %>
// A table has rows of its own height, so it hides the paper's lines.
#set table(fill: white)
// Each block is padded to a whole number of lines, so that the writing stays on them.
#show math.equation.where(block: true): set par(leading: leading)
#let placed(indent, keep, above, body) = context {
  let pitch = size + leading
  let height = measure(body, width: text-width - indent).height
  let spare = calc.ceil((height + 2pt) / pitch) * pitch - leading - height
  let raised = if body.func() == par and height > 2 * size { 0pt } else { spare / 2 }
  block(width: 100%, inset: (left: indent, top: raised, bottom: spare - raised), sticky: keep,
    above: leading + calc.round((above - 1pt) / pitch) * pitch, body)
}
<% endif %>
<% block paper %>
#set page(fill: rgb(<< paper.tint >>), background: {
<% for colour, thickness, lines in paper.rules %>
  place(top + left, curve(stroke: << thickness|pt >> + rgb(<< colour >>),
<% for x, y, to_x, to_y in lines %>
    curve.move((<< x|pt >>, << y|pt >>)), curve.line((<< to_x|pt >>, << to_y|pt >>)),
<% endfor %>
  ))
<% endfor %>
<% for x, y in paper.holes %>
  place(top + left, dx: << (x - 9)|pt >>, dy: << (y - 9)|pt >>, circle(radius: 9pt, fill: white, stroke: 0.4pt + luma(80%)))
<% endfor %>
})
<% endblock %>
<% endblock %>

<% block running_head %>
#set page(header-ascent: << (look.top - paper.head + 4)|pt >>, header: {
  set par(leading: 0.15em)
  let pages = context [#counter(page).display() / #counter(page).final().first()]
<% for x, width in paper.cells %>
<% set first, second = heads.block(topic)[loop.index0] %>
  place(bottom + left, dx: << (x - look.left)|pt >>, box(width: << width|pt >>, {
    par(text(size: << size_for(first, width, 1 if second or loop.last else 2)|pt >>, << first >>))
<% if second or loop.last %>
    v(3pt)
    par(text(size: << size_for(second, width)|pt >>, <% if loop.last %>pages<% else %><< second >><% endif %>))
<% endif %>
  }))
<% endfor %>
})
<% endblock %>

<% block homework_head %><% endblock %>

<% block problem_head %>
#placed(0pt, true, 5 * gap, {
  << anchor >>
  par(text(size: 1.3em, lead(<< phrase(words.problem, sheet.id) >>)) + h(1em) + text(size: 1.15em, mark(<< sheet.title >>)))
})
<% endblock %>

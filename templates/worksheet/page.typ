<% extends "page/base.typ" %>
<% block problem_head %>
#placed(0pt, true, 4 * gap, {
  << anchor >>
  block(width: 100%, fill: luma(92%), inset: 3pt, mark(<< heads.short(sheet) >>))
})
<% endblock %>

<% extends "page/base.typ" %>
<% block setup %>
#set par(justify: true)
<% endblock %>

{# One macro for each kind of laid-out block. Lengths come in points. Word insists on the order of properties. #}

{% macro block(placed) %}
{% set item = placed.block %}
{% if item.kind == "line" %}
{{ working(placed, item) }}
{% elif item.kind == "beside" %}
{{ beside(placed, item) }}
{% elif item.kind == "code" %}
{% call paragraph("Code", placed.indent) %}{% for row in item.lines %}{{ "" if loop.first else "<w:r><w:br/></w:r>"|safe }}{{ text(row) }}{% endfor %}{% endcall %}
{% elif item.kind == "table" %}
{{ table(item) }}
{% elif item.kind == "figure" %}
{% call paragraph("Figure", keep=placed.keep, above=placed.above) %}{% call labelled(item) %}
{% for key, wide in item.pictures %}{{ "" if loop.first else text("\u2003") }}{{ picture(key, wide) }}{% endfor %}
{% endcall %}{% endcall %}
{% elif item.kind == "room" %}
{% for _ in range(item.lines) %}<w:p/>{% endfor %}
{% else %}
{{ prose(placed, item) }}
{% endif %}
{% endmacro %}

{% macro paragraph(style, indent=0, keep=false, new_page=false, hanging=0, right=0, tabs=(), align="", above=1) %}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/>
{% if keep %}<w:keepNext/>{% endif %}
{% if new_page %}<w:pageBreakBefore/>{% endif %}
{% if tabs %}<w:tabs>{% for stop in tabs %}<w:tab w:val="left" w:pos="{{ stop|twips }}"/>{% endfor %}</w:tabs>{% endif %}
{% if above > 1 %}<w:spacing w:before="{{ (2 + (above - 1) * look.gap)|twips }}"/>{% endif %}
{% if indent or right %}<w:ind w:left="{{ indent|twips }}" w:right="{{ right|twips }}" w:hanging="{{ hanging|twips }}"/>{% endif %}
{% if align %}<w:jc w:val="{{ align }}"/>{% endif %}
</w:pPr>{{ caller() }}</w:p>
{% endmacro %}

{% macro text(string, bold=false, italic=false, underline=false, style="") %}
<w:r><w:rPr>
{%- if style %}<w:rStyle w:val="{{ style }}"/>{% endif %}
{%- if bold %}<w:b/>{% endif %}{% if italic %}<w:i/>{% endif %}{% if underline %}<w:u w:val="single"/>{% endif -%}
</w:rPr><w:t xml:space="preserve">{{ string }}</w:t></w:r>
{%- endmacro %}

{# Outside a table, a symbol such as KE stays maths, to match the symbols beside it. #}
{% macro spans(source, bold=false, in_table=false) %}
{% set pieces = source|with_plain_amounts(in_table) %}
{% for span in pieces %}
{% if span|kind == "run" %}
{% set target = span.link and span.link|link_target %}
{% set style = "CodeText" if span.code else "Hyperlink" if target and target[0] != "#" else "" %}
{% if target %}<w:hyperlink {% if target[0] == "#" %}w:anchor="{{ target|bookmark }}"{% else %}r:id="{{ link(target) }}"{% endif %}>{% endif %}
{{ text(span.text, bold or span.bold, span.italic, style=style) }}
{% if target %}</w:hyperlink>{% endif %}
{% elif span|kind == "break" %}
<w:r><w:br/></w:r>
{% else %}
{{ span.node|maths }}
{% endif %}
{% endfor %}
{# Maths with nothing beside it would be set as a centred display. #}
{% if pieces|length == 1 and pieces[0]|kind != "run" %}{{ text("\u200b") }}{% endif %}
{% endmacro %}

{% macro bookmarked(anchor) %}
{% set number = serial() %}
<w:bookmarkStart w:id="{{ number }}" w:name="{{ anchor|bookmark }}"/>{{ caller() }}<w:bookmarkEnd w:id="{{ number }}"/>
{% endmacro %}

{% macro labelled(item) %}
{% set inside = caller() %}
{% if item.label %}{% call bookmarked(item.label|label_anchor) %}{{ inside }}{% endcall %}{% else %}{{ inside }}{% endif %}
{% endmacro %}

{% macro field(instruction) %}
<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText xml:space="preserve"> {{ instruction }} </w:instrText></w:r>
<w:r><w:fldChar w:fldCharType="separate"/></w:r>{{ text(" ") }}<w:r><w:fldChar w:fldCharType="end"/></w:r>
{% endmacro %}

{% macro entry(style, title, anchor) %}
{% call paragraph(style) %}
<w:hyperlink w:anchor="{{ anchor|bookmark }}">{{ text(title) }}</w:hyperlink><w:r><w:tab/></w:r>
{{ field("PAGEREF %s \\h"|format(anchor|bookmark)) }}
{% endcall %}
{% endmacro %}

{# A bullet or a number hangs just before its text; a word such as Given starts at the margin. #}
{% macro marker(placed) %}
{% if placed.marker or placed.lead %}{{ text(placed.marker or placed.lead, bold=placed.lead) }}<w:r><w:tab/></w:r>{% endif %}
{% endmacro %}

{% macro prose(placed, item) %}
{% set style = {"paragraph": "BodyText", "caption": "Caption", "section": "Heading3"}.get(item.kind, "BodyText") %}
{% set hanging = [placed.indent, 11 + 7 * placed.marker|length]|min if placed.marker else placed.indent if placed.lead else 0 %}
{% call paragraph(style, placed.indent, placed.keep, hanging=hanging, above=placed.above) %}
{{ marker(placed) }}
{% call labelled(item) %}
{% if item.mark %}{{ text(item.mark, bold=true) }}{% if item.spans %}{{ text(". " if item.kind == "caption" else " ", bold=true) }}{% endif %}{% endif %}
{{ spans(item.spans, placed.bold) }}
{% endcall %}
{% endcall %}
{% endmacro %}

{% macro beside(placed, item) %}
{% set stops = [placed.indent] %}
{% for strip, wide in item.cells %}{{ stops.append(stops[-1] + wide) or "" }}{% endfor %}
{% call paragraph("Working", placed.indent, placed.keep, hanging=placed.indent if placed.lead else 0, tabs=stops[:-1], above=placed.above) %}
{{ marker(placed) }}
{% for strip, wide in item.cells %}{{ strip|equation(words) }}{{ text(" ") if loop.last else "<w:r><w:tab/></w:r>"|safe }}{% endfor %}
{% endcall %}
{% endmacro %}

{# Text in an equation's paragraph would shrink its fractions, so a note or a number gets a cell beside it. #}
{% macro working(placed, item) %}
{% if placed.lead %}{% call paragraph("BodyText", keep=true, above=placed.above) %}{{ marker(placed) }}{% endcall %}{% endif %}
{% if item.note or item.number %}
{% set widths = (look.width - item.aside, item.aside) %}
{% call grid("TableNormal", widths) %}
<w:tr><w:trPr><w:cantSplit/></w:trPr>
{% call cell(widths[0]) %}{{ strips(placed, item, widths[0]) }}{% endcall %}
{% call cell(widths[1]) %}{% call paragraph("Note") %}{{ text(item.note) }}{% if item.number %}{{ text("  ") }}{{ text(item.number) }}{% endif %}{% endcall %}{% endcall %}
</w:tr>
{% endcall %}
{% else %}
{{ strips(placed, item, look.width) }}
{% endif %}
{% endmacro %}

{% macro strips(placed, item, room) %}
{% set widest = (item.strips|map(attribute="width")|max + (4.5 if item.verdict else 1)) * measure.size %}
{% for strip in item.strips %}
{% set indent = placed.indent + (0 if item.boxed else strip|hang(measure)) %}
{% set right = [0, room - indent - widest]|max if item.boxed else 0 %}
{% set first, last = loop.first, loop.last %}
{% call paragraph("Answer" if item.boxed else "Working", indent, placed.keep or not last, right=right) %}
{% if first and item.label %}{% call labelled(item) %}{% endcall %}{% endif %}
<m:oMathPara><m:oMathParaPr><m:jc m:val="{{ 'center' if item.centred and item.strips|length == 1 else 'left' }}"/></m:oMathParaPr>
{{- strip|equation(words, item.verdict if last else none) -}}
</m:oMathPara>
{% endcall %}
{% endfor %}
{% endmacro %}

{% macro grid(style, widths, padding=0) %}
<w:tbl><w:tblPr><w:tblStyle w:val="{{ style }}"/><w:tblW w:w="{{ widths|sum|twips }}" w:type="dxa"/><w:jc w:val="center"/><w:tblLayout w:type="fixed"/>
<w:tblCellMar><w:left w:w="{{ padding|twips }}" w:type="dxa"/><w:right w:w="{{ padding|twips }}" w:type="dxa"/></w:tblCellMar></w:tblPr>
<w:tblGrid>{% for wide in widths %}<w:gridCol w:w="{{ wide|twips }}"/>{% endfor %}</w:tblGrid>
{{ caller() }}</w:tbl>
{% endmacro %}

{% macro cell(wide, ruled=false) %}
<w:tc><w:tcPr><w:tcW w:w="{{ wide|twips }}" w:type="dxa"/>
{% if ruled %}<w:tcBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="auto"/></w:tcBorders>{% endif %}
<w:vAlign w:val="center"/></w:tcPr>{{ caller() }}</w:tc>
{% endmacro %}

{# Word joins two tables that touch, so a thin paragraph goes on each side. #}
{% macro table(item) %}
{% set widths = [] %}
{% for wide in item.widths %}{{ widths.append(wide + 2 * item.padding) or "" }}{% endfor %}
{% call paragraph("Spacer", keep=true) %}{% endcall %}
{% call grid("RuledTable", widths, item.padding) %}
{% for cells in ([item.head] if item.head else []) + item.rows|list %}
{% set head = loop.first and item.head %}
{% set keep = not loop.last and (item.whole or loop.index < 3) %}
<w:tr><w:trPr><w:cantSplit/>{% if head %}<w:tblHeader/>{% endif %}</w:trPr>
{% for pieces in cells %}
{% set side = item.align[loop.index0] %}
{% call cell(widths[loop.index0], head) %}{% call paragraph("SmallCell" if item.size < 0.85 * measure.size else "Cell", keep=keep, align=side) %}{{ spans(pieces, in_table=true) }}{% endcall %}{% endcall %}
{% endfor %}
</w:tr>
{% endfor %}
{% endcall %}
{% call paragraph("Spacer") %}{% endcall %}
{% endmacro %}

{% macro picture(key, wide) %}
{% set number = serial() %}
{% set image = images[key] %}
{% set size %}cx="{{ (wide * 12700)|round|int }}" cy="{{ (wide * image.height / image.width * 12700)|round|int }}"{% endset %}
<w:r><w:drawing><wp:inline xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing" distT="0" distB="0" distL="0" distR="0">
<wp:extent {{ size }}/><wp:docPr id="{{ number }}" name="{{ words.figure }}" descr="{{ image.description }}"/>
<a:graphic xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">
<pic:pic xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture">
<pic:nvPicPr><pic:cNvPr id="{{ number }}" name="{{ words.figure }}"/><pic:cNvPicPr/></pic:nvPicPr>
<pic:blipFill><a:blip r:embed="{{ key }}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {{ size }}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>
</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>
{% endmacro %}

{% set face %}{% block font %}{{ inks.HAND if look.hand else "Arial" if look.compact else "Cambria" }}{% endblock %}{% endset %}
{% set ink = (inks.PEN if look.hand else inks.BLACK)[1:] %}

{# `first` and `last` are the properties that Word wants before and after the spacing. #}
{% macro style(id, name, scale=1, before=0, after=look.gap, bold=false, first="", last="", colour="") %}
<w:style w:type="paragraph" w:styleId="{{ id }}"><w:name w:val="{{ name }}"/><w:basedOn w:val="Normal"/><w:qFormat/>
<w:pPr>{{ first|safe }}<w:spacing w:before="{{ before|twips }}" w:after="{{ after|twips }}"/>{{ last|safe }}</w:pPr>
<w:rPr>{% if bold %}<w:b/>{% endif %}{% if colour %}<w:color w:val="{{ colour[1:] }}"/>{% endif %}<w:sz w:val="{{ (2 * scale * look.size)|round|int }}"/></w:rPr></w:style>
{% endmacro %}
{% macro rule(side, size=6, space=0) %}<w:{{ side }} w:val="single" w:sz="{{ size }}" w:space="{{ space }}" w:color="{{ ink }}"/>{% endmacro %}
{% macro right_tab(leader) %}<w:tabs><w:tab w:val="right" w:leader="{{ leader }}" w:pos="{{ look.width|twips }}"/></w:tabs>{% endmacro %}
{% set keep = "<w:keepNext/>"|safe %}
{% set centred = '<w:jc w:val="center"/>'|safe %}
{% set on_title_page = centred if document.book else "" %}

<w:styles {{ namespaces }}>
<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="{{ face }}" w:hAnsi="{{ face }}" w:cs="{{ face }}"/><w:sz w:val="{{ (2 * look.size)|round|int }}"/><w:lang w:val="{{ settings.language|replace("_", "-") }}"/></w:rPr></w:rPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/></w:pPr><w:rPr><w:color w:val="{{ ink }}"/></w:rPr></w:style>
{{ style("BodyText", "Body Text", before=2) }}
{{ style("Title", "Title", 2.4 if document.book else 1.5, 180 if document.book else 0, 10, true, last=on_title_page) }}
{{ style("Subtitle", "Subtitle", 1.5, 0, 36, last=centred) }}
{{ style("Author", "Author", 1.15 if document.book else 1, 0, 3, last=on_title_page) }}
{{ style("TOCHeading", "TOC Heading", 1.6, 0, 10, true, first="<w:keepNext/><w:pageBreakBefore/>") }}
{{ style("TOC1", "toc 1", 1, 8, 2, true, first=keep + right_tab("none")) }}
{{ style("TOC2", "toc 2", 1, 0, 1, first=right_tab("dot"), last='<w:ind w:left="280"/>') }}
{{ style("Heading1", "heading 1", 1.6, 12, 6, true, first=keep, last='<w:outlineLvl w:val="0"/>') }}
{{ style("Heading2", "heading 2", 1.2, 18, 6, first=keep, last='<w:outlineLvl w:val="1"/>') }}
{{ style("Heading3", "heading 3", 1, 8, 3, true, first=keep, last='<w:outlineLvl w:val="2"/>') }}
{% set underlined %}<w:pBdr>{{ rule("bottom", 4, 3) }}</w:pBdr>{{ right_tab("none") }}{% endset %}
{{ style("Header", "header", 0.85, first=underlined) }}
{{ style("Working", "Working", before=2) }}
{% set box %}<w:pBdr>{% for side in ("top", "left", "bottom", "right") %}{{ rule(side, 6, 4) }}{% endfor %}</w:pBdr>{% endset %}
{{ style("Answer", "Answer", before=6, after=8, first=box) }}
{{ style("Note", "Note", 0.85, 2, last='<w:jc w:val="right"/>', colour=inks.PENCIL) }}
{{ style("Figure", "Figure", before=6, last=centred) }}
{{ style("Caption", "caption", 0.92, 4, last=centred) }}
{{ style("Cell", "Cell", 0.95, 2, 2) }}
{{ style("SmallCell", "Small Cell", 0.72, 1, 1) }}
{{ style("Spacer", "Spacer", 0.3, 0, 0) }}
{% set mono %}<w:rPr><w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/><w:sz w:val="{{ (1.7 * look.size)|round|int }}"/></w:rPr>{% endset %}
<w:style w:type="paragraph" w:styleId="Code"><w:name w:val="Code"/><w:basedOn w:val="BodyText"/>{{ mono }}</w:style>
<w:style w:type="character" w:styleId="CodeText"><w:name w:val="Code Text"/>{{ mono }}</w:style>
<w:style w:type="character" w:styleId="Hyperlink"><w:name w:val="Hyperlink"/><w:rPr><w:u w:val="single"/></w:rPr></w:style>
<w:style w:type="table" w:default="1" w:styleId="TableNormal"><w:name w:val="Normal Table"/></w:style>
<w:style w:type="table" w:styleId="RuledTable"><w:name w:val="Ruled Table"/><w:basedOn w:val="TableNormal"/><w:tblPr><w:tblBorders>{{ rule("top", 8) }}{{ rule("bottom", 8) }}</w:tblBorders></w:tblPr></w:style>
{% block styles %}{% endblock %}
</w:styles>

{% import "word/parts.xml" as parts with context %}
<w:document {{ namespaces }} xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
<w:body>
{% if document.book %}
{% block title_page scoped %}
{% call parts.paragraph("Title") %}{{ parts.text(settings.title or name) }}{% endcall %}
{% call parts.paragraph("Subtitle") %}{{ parts.text(words[settings.edition]) }}{% endcall %}
{% for word, text in particulars %}
{% call parts.paragraph("Author") %}{{ parts.text(text) }}{% endcall %}
{% endfor %}
{% endblock %}
{% block contents scoped %}
{% call parts.paragraph("TOCHeading") %}{{ parts.text(words.contents) }}{% endcall %}
{% for chapter in document.chapters %}
{% if chapter.title %}
{{ parts.entry("TOC1", chapter|chapter_title(words), "chapter-%d"|format(loop.index)) }}
{% endif %}
{% for sheet in chapter.sheets %}
{{ parts.entry("TOC2", "%s  %s"|format(sheet.id, sheet.title), sheet|anchor) }}
{% endfor %}
{% endfor %}
{% endblock %}
{% else %}
{% block banner scoped %}
{% if settings.title %}
{% call parts.paragraph("Title") %}{{ parts.text(settings.title) }}{% endcall %}
{% if settings.edition == "answers" %}
{% call parts.paragraph("Author") %}{{ parts.text(words.answers) }}{% endcall %}
{% endif %}
{% endif %}
{% for word, text in particulars %}
{% call parts.paragraph("Author") %}{% if word %}{{ parts.text("%s: "|format(word), bold=true) }}{% endif %}{{ parts.text(text) }}{% endcall %}
{% endfor %}
{% endblock %}
{% endif %}
{% for chapter in document.chapters %}
{% set place = loop.index %}
{% if chapter.title %}
{% call parts.paragraph("Heading1", new_page=document.book and (place == 1 or settings.edition != "answers")) %}
{% call parts.bookmarked("chapter-%d"|format(place)) %}{{ parts.text(chapter|chapter_title(words)) }}{% endcall %}
{% endcall %}
{% endif %}
{% for sheet in chapter.sheets %}
{% set opens = document.book and place == 1 and loop.first and not chapter.title %}
{% block problem scoped %}
{% call parts.paragraph("Heading2", new_page=opens) %}
{% call parts.bookmarked(sheet|anchor) %}
{% if sheet.id %}{{ parts.text("%s %s"|format(words.problem, sheet.id), bold=true, underline=look.hand) }}{{ parts.text("\u2003") }}{% endif %}
{{ parts.text(sheet.title) }}
{% endcall %}
{% endcall %}
{% for placed in lay_out(sheet) %}
{{ parts.block(placed) }}
{% endfor %}
{% endblock %}
{% endfor %}
{% endfor %}
{% block footer %}{% endblock %}
{% call parts.paragraph("Spacer") %}{% endcall %}
<w:sectPr>
<w:headerReference w:type="default" r:id="{{ header }}"/>
<w:pgSz w:w="{{ look.paper_width|twips }}" w:h="{{ look.paper_height|twips }}"/>
<w:pgMar w:top="{{ look.top|twips }}" w:right="{{ look.right|twips }}" w:bottom="{{ look.bottom|twips }}" w:left="{{ look.left|twips }}" w:header="680" w:footer="680" w:gutter="0"/>
{% if document.book or settings.title or particulars %}<w:titlePg/>{% endif %}
</w:sectPr>
</w:body>
</w:document>

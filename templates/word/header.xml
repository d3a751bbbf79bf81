{% import "word/parts.xml" as parts with context %}
<w:hdr {{ namespaces }}>
{% block running_head scoped %}
{% call parts.paragraph("Header") %}
{{ parts.text((settings.student, settings.course, settings.title)|select|join(" · ")) }}
<w:r><w:tab/></w:r>
{% if document.book %}{{ parts.text(words[settings.edition]) }}{{ parts.text(" · ") }}{% endif %}
{{ parts.field("PAGE") }}
{% endcall %}
{% endblock %}
</w:hdr>

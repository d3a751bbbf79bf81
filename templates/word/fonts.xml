<w:fonts {{ namespaces }} xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
<w:font w:name="{{ inks.HAND }}"><w:charset w:val="00"/><w:family w:val="script"/><w:pitch w:val="variable"/>{% for cut, font in fonts.items() %}<w:embed{{ cut }} r:id="{{ font }}" w:fontKey="{{ key }}"/>{% endfor %}</w:font>
</w:fonts>

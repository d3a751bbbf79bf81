<w:settings {{ namespaces }}>
{% if look.hand %}<w:embedTrueTypeFonts/>{% endif %}
<w:defaultTabStop w:val="720"/>
{# Only Word knows its own page numbers, so it is asked to fill in the contents. #}
{% if document.book %}<w:updateFields w:val="true"/>{% endif %}
<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>
<m:mathPr><m:mathFont m:val="Cambria Math"/><m:brkBin m:val="before"/><m:dispDef/><m:lMargin m:val="0"/><m:rMargin m:val="0"/><m:defJc m:val="left"/><m:wrapIndent m:val="720"/></m:mathPr>
</w:settings>

"""Make a document's PDF with the engine that its settings name."""

from calcsheet.publish.document import Document


def pdf_bytes(document: Document, name: str) -> bytes:
    """Give the PDF. The same document always gives the same bytes."""
    # Each engine is imported only if it is used.
    if document.settings.engine == "embedded":
        from calcsheet.publish.embedded import embedded_pdf

        return embedded_pdf(document, name)
    from calcsheet.publish.tex_engine import tex_pdf

    return tex_pdf(document, name)

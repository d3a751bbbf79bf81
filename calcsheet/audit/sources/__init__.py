"""Find the maths in Markdown, LaTeX and notebooks, and the prose and headings around it."""

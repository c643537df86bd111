"""A template rendered as HTML, and what is made from that: PDF, Markdown and plain blocks."""

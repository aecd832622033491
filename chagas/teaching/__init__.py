"""Lessons, courses and the glossary. The format is in docs/teaching.md."""

"""A link with its view and pins, and the exports of what it shows."""

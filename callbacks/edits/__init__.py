"""What the page's controls do to an address."""

"""What is on the page: components and figures, as pure functions of results."""

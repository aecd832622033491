"""What chance decides: who dies out, and whether one arrival starts something."""

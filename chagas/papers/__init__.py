"""The five papers against what we compute."""

"""The Control tab: each measure in its own units against a goal, or by its strength θ as the papers have it."""

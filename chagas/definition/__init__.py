"""What a model is: its formulas, parameters and parts, the check of them, and what a theory supplies."""

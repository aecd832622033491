"""What a survey by age tells: the force of infection, and the parameters of a model."""

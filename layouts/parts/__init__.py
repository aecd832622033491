"""What the frame, the views and the panels are made of."""

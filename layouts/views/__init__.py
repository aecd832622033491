"""The views, one for each tab or tool. None branches on a model's name."""

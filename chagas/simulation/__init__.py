"""The engines, behind one `simulate`."""

"""From a file's sheets to a survey by age."""

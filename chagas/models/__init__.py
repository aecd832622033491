"""One file or folder per paper, and the contract they share."""

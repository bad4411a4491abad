"""Questions about maps and rules."""

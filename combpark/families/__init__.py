"""The combinatorial classes, their elements and their statistics."""

"""Bilateral parking procedures."""

"""Bids in, owners out. One family of mechanisms a file."""

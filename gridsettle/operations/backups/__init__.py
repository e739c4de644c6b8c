"""Backing a workspace up to one file, and making a workspace from that file."""

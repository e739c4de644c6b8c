"""Editing the draft and its scenarios, for people who cannot reach the folder."""

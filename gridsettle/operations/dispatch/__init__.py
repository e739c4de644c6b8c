"""The stages of a nodal market, cleared in a workspace."""

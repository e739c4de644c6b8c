"""Input that is sent through the portal, by staff or by the customers whose it is."""

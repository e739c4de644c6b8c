"""Downloading CAISO's prices, by hand or on the scheduler."""

"""Meter files other than EIDE: CAISO's CSV and Green Button. Each gives the net energy delivered to a meter."""

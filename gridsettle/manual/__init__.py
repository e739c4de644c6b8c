"""The tariff manual: one HTML page, made from the rules."""

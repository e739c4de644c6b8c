"""What the pages and the API for tariff staff and analysts share."""

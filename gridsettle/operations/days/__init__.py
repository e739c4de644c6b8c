"""Where operating days stand: their state, their input and their runs."""

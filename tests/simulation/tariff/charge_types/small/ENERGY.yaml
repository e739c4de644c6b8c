title: Energy
source: Made up
versions:
  - from: 2025-01-01
    method: direct
    every: day
    quantity: energy_taken
    price: energy_price

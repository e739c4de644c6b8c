title: Day-ahead transmission usage charge
source: RTO West 4.3
method: direct
every: hour
parts:
  schedules:
    quantity: energy(da_energy)
    price: da_spread
    to: schedule.customer
  legs:
    quantity: energy(-accepted_legs)
    price: da_price at resource.node

title: Real-time transmission usage charge, on changes to schedules
source: RTO West 4.3
method: direct
every: hour
parts:
  schedules:
    quantity: energy(hourly_change)
    price: rt_spread
    to: schedule.customer
  legs:
    quantity: energy(-leg_change)
    price: rt_hourly_price at resource.node

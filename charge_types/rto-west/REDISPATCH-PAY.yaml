title: Payment for increments and for energy that was called for
source: RTO West 3.8.2
method: direct
every: hour
to: resource.customer
parts:
  day_ahead:
    quantity: energy(-da_increment)
    price: da_price at resource.node
  real_time:
    quantity: -(energy(mean(rt_increment, per hour)) + called_energy)
    price: rt_hourly_price at resource.node

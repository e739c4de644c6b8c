title: Charge for decrements
source: RTO West 3.8.3
method: direct
every: hour
to: resource.customer
parts:
  day_ahead:
    quantity: energy(da_decrement)
    price: da_price at resource.node
  real_time:
    quantity: energy(mean(rt_decrement, per hour))
    price: rt_hourly_price at resource.node

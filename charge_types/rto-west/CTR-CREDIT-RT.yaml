title: Real-time credit for a catalogued right that was not used day-ahead
source: RTO West 4.5.1
method: direct
every: hour
parts:
  schedules:
    quantity: energy(-rt_covered)
    price: max(0, rt_spread)
    to: schedule.customer
  legs:
    quantity: energy(-rt_legs_covered)
    price: max(0, rt_hourly_price at right.sink_node - rt_hourly_price at right.source_node)

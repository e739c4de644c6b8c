title: Real-time credit for a catalogued right that was not used day-ahead
source: RTO West 4.5.1
method: direct
every: hour
quantity: energy(-rt_covered)
price: max(0, rt_spread)
to: schedule.customer

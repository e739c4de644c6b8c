title: Day-ahead credit for a catalogued transmission right
source: RTO West 4.5.1
method: direct
every: hour
parts:
  schedules:
    quantity: energy(-da_covered)
    price: max(0, da_spread)
    to: schedule.customer
  legs:
    quantity: energy(-da_legs_covered)
    price: max(0, right_spread)

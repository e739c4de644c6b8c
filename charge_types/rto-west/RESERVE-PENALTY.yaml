title: Penalty for failure to provide reserve
source: RTO West 6.6.2, 6.8.3, 6.9 and 7.6.2
method: direct
every: hour
to: resource.customer
parts:
  withdrawn:
    quantity: energy(lost_reserve) where product != "regulation"
    price: withdrawal_penalty_rate * buy_back_price at serving_region
  not_delivered:
    quantity: reserve_failure
    price: failure_penalty_rate * regulation_price at serving_region

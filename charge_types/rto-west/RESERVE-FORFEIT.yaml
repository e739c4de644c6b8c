title: Reduction of availability payments for poor performance
source: RTO West 5.9 and 6.9
method: direct
every: hour
to: resource.customer
parts:
  day_ahead:
    quantity: energy((reserve_award - reserve_cut) * forfeited_share) where reserve_award > 0
    price: da_reserve_price at serving_region
  real_time:
    quantity: energy(rt_reserve_held * forfeited_share) where rt_selected > 0
    price: real_time_reserve_price at serving_region

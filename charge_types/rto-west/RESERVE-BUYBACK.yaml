title: Buy-back of day-ahead reserve that is no longer held
source: RTO West 5.6.2, 6.8.3, 6.9 and 7.8.3
method: direct
every: hour
to: resource.customer
quantity: energy(reserve_cut)
price: buy_back_price at serving_region

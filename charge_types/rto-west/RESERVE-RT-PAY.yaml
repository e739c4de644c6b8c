title: Payment for reserve selected in real time
source: RTO West 5.8.2, 6.8.2 and 7.8.2
method: direct
every: hour
to: resource.customer
quantity: energy(-rt_reserve_held)
price: real_time_reserve_price at serving_region

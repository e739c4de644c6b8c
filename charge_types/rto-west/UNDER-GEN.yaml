title: Penalty for under-generation
source: RTO West 3.6.2
method: direct
every: hour
to: resource.customer
quantity: under_generation
price: under_generation_rate * abs(rt_hourly_price at resource.node)

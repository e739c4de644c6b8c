title: Imbalance energy
source: RTO West 3.8.4 to 3.8.7
method: direct
every: hour
to: resource.customer
quantity: imbalance
price: rt_hourly_price at resource.node

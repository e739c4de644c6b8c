title: Payment above the real-time price for a call outside the market
source: RTO West 3.7
method: direct
every: hour
to: resource.customer
quantity: -emergency_energy
price: max(0, emergency_price - rt_hourly_price at resource.node)

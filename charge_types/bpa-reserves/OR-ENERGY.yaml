title: Reserve energy for a contingency
source: BPA Operating Reserves B.5 and B.6
method: direct
every: hour
quantity: contingency_energy
price: contingency_price
to: resource.customer

title: Contingency energy
source: Grid West Module 3b, Reserve Deployment 4.3
method: direct
every: hour
quantity: -contingency_energy
price: contingency_energy_price
to: resource.customer

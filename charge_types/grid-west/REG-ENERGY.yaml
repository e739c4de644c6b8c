title: Regulation energy
source: Grid West Module 3b, Reserve Deployment 4.2
method: direct
every: hour
quantity: -regulation_energy
price: imbalance_price at resource.node
to: resource.customer

title: Replacement reserve payment
source: RTO West 1.8
method: direct
every: hour
to: resource.customer
quantity: energy(-reserve_award at product = "replacement")
price: da_reserve_price at serving_region at product = "replacement"

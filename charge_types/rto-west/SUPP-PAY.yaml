title: Supplemental reserve payment
source: RTO West 7.8.2
method: direct
every: hour
to: resource.customer
quantity: energy(-reserve_award at product = "supplemental")
price: da_reserve_price at serving_region at product = "supplemental"

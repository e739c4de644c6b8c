title: Regulation payment
source: RTO West 5.8.2
method: direct
every: hour
to: resource.customer
quantity: energy(-reserve_award at product = "regulation")
price: da_reserve_price at serving_region at product = "regulation"

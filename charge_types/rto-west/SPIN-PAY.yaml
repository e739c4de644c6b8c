title: Spinning reserve payment
source: RTO West 6.8.2
method: direct
every: hour
to: resource.customer
quantity: energy(-reserve_award at product = "spinning")
price: da_reserve_price at serving_region at product = "spinning"

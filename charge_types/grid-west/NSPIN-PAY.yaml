title: Non-spinning reserve capacity payment
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: direct
every: hour
quantity: -energy(reserve_award at product = "non_spinning")
price: reserve_price at product = "non_spinning" at resource.region
to: resource.customer

title: Regulation capacity payment
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: direct
every: hour
quantity: -energy(reserve_award at product = "regulation")
price: reserve_price at product = "regulation" at resource.region
to: resource.customer

title: Real-time energy payment
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: direct
every: hour
quantity: -balancing_energy
price: imbalance_price at resource.node
to: resource.customer

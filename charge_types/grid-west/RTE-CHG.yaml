title: Real-time energy charge
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: direct
every: hour
quantity: shortfall
price: imbalance_price at resource.node
to: resource.customer

title: Uninstructed deviation penalty
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: direct
every: hour
quantity: max(0, abs(shortfall) - dead_band)
price: abs(imbalance_price at resource.node) * penalty_rate
to: resource.customer

title: Reconfiguration payment
source: Grid West Module 3c, Settlement & Invoicing, Appendix A, and Reconfiguration Service 4.4
method: direct
every: day
parts:
  sale:
    quantity: -rights_sold
    price: rights_price
  release:
    amount: -flexibility_payment

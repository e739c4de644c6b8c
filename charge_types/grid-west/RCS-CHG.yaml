title: Reconfiguration charge
source: Grid West Module 3c, Settlement & Invoicing, Appendix A, and Reconfiguration Service 4.4
method: direct
every: day
parts:
  purchase:
    quantity: rights_bought
    price: rights_price
  rounding:                               # so that R3A never pays for an auction at path prices
    amount: rights_rounding

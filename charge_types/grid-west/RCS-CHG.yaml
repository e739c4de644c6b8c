title: Reconfiguration charge
source: Grid West Module 3c, Settlement & Invoicing, Appendix A, and Reconfiguration Service 4.4
method: direct
every: day
quantity: rights_bought
price: rights_price

title: Black start charge
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: load_ratio
every: month
pool: -sum(amount("BLACK-START-PAY"))

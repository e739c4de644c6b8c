title: Balancing neutrality
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: load_ratio
every: hour
pool: >
  -sum(amount("RTE-PAY", "RTE-CHG", "RTE-PEN", "REG-ENERGY", "CONT-ENERGY", "SHARING-ENERGY", "SHARING-GAP"))

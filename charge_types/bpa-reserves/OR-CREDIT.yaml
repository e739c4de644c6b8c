title: Credit to suppliers for reserve energy
source: BPA Operating Reserves B.6.g and C.20
method: allocation
every: hour
pool: -sum(amount("OR-ENERGY"))

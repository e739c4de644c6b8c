title: Regulation charge
source: Grid West Module 3b, Reserve Market 4.11
method: regulation_obligation
every: hour
pool: -sum(amount("REG-PAY"), by resource.region)
within: [region]

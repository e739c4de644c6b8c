title: Spinning reserve charge
source: Grid West Module 3b, Reserve Market 4.11
method: spinning_obligation
every: hour
pool: -sum(amount("SPIN-PAY"), by resource.region)
within: [region]

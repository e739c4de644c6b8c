title: Non-spinning reserve charge
source: Grid West Module 3b, Reserve Market 4.11
method: non_spinning_obligation
every: hour
pool: -sum(amount("NSPIN-PAY"), by resource.region)
within: [region]

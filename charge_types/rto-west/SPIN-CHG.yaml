title: Spinning reserve charge
source: RTO West 6.8.1
method: spinning_obligation
every: hour
pool: -sum(sum(amount("SPIN-PAY"), over customer) + later_lines at product = "spinning", by serving_region)
within: [region]

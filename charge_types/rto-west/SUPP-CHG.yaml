title: Supplemental reserve charge
source: RTO West 7.8.1
method: supplemental_obligation
every: hour
pool: -sum(sum(amount("SUPP-PAY"), over customer) + later_lines at product = "supplemental", by serving_region)
within: [region]

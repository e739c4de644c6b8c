title: Cost of calls outside the market
source: RTO West 3.7
method: load_ratio
every: hour
pool: -sum(amount("EMERGENCY-PAY"))

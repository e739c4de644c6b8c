title: Return of penalties
source: RTO West 3.6.2 and 6.6.2, which do not say where penalties go
method: load_ratio
every: hour
pool: -sum(amount("UNDER-GEN", "RESERVE-PENALTY"))

title: Credit for financial transmission options, up to the congestion paid
source: RTO West 4.5.1
method: direct
every: hour
amount: -min(portfolio_value, congestion_cost) where congestion_cost > 0

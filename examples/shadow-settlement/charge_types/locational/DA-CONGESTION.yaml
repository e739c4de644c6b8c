title: Day-ahead congestion
source: ISO New England report SR_DALOCSUM
method: direct
every: hour
quantity: -net_interchange
price: component_price at component = "congestion"

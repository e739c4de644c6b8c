title: Day-ahead loss
source: ISO New England report SR_DALOCSUM
method: direct
every: hour
quantity: -net_interchange
price: component_price at component = "loss"

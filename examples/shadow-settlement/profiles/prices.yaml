title: Its prices
files: sr_dalocsum_*.csv
holds: component_price
columns:
  location: Location ID
  hour_ending: Trading Interval
across:
  Day Ahead Energy Component: energy
  Day Ahead Congestion Component: congestion
  Day Ahead Marginal Loss Component: loss

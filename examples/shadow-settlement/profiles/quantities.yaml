title: Its quantities
files: sr_dalocsum_*.csv
holds: net_interchange
columns:
  location: Location ID
  hour_ending: Trading Interval
  value: Day Ahead Adjusted Net Interchange (L=D+K)
fixed: {customer: VIU1}

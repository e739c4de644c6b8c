title: Its amounts, which only reconcile reads
files: sr_dalocsum_*.csv
holds: their statement
columns:
  item: Location ID
  hour_ending: Trading Interval
fixed: {customer: VIU1}
across:
  Day Ahead Energy Charge / Credit: DA-ENERGY
  Day Ahead Congestion Charge / Credit: DA-CONGESTION
  Day Ahead Loss Charge / Credit: DA-LOSS
sign: reversed           # a charge is negative there

title: EIA-930 hourly demand of WALC
files: eia930_demand_WALC_*.csv
holds: load_meter
columns:
  interval_end: date_time
  value: demand (MW)
fixed:
  resource: WALC_LOAD
missing: [EMPTY, MISSING]
length: hour
zone: UTC

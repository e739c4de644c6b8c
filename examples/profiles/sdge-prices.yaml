title: Five-minute prices at SDG&E's load aggregation point
files: DLAP_SDGE_5min_*.csv
holds: rtd_price
columns:
  interval_start: Date_Time
  value: LMP_RT5M
fixed:
  node: DLAP_SDGE-APND
unit: USD/kWh
zone: America/Los_Angeles

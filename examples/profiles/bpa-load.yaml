title: BPA's five-minute area load
files: bpa_5min_*.csv
holds: load_meter
columns:
  interval_start: Date/Time
across:
  TOTAL BPA CONTROL AREA LOAD (MW; SCADA 45583): BPA_LOAD
unit: MW
length: 5min
zone: America/Los_Angeles
dates: month_first

title: BPA's five-minute generation, from the same file as its load
files: bpa_5min_*.csv
holds: generation_meter
columns:
  interval_start: Date/Time
across:
  TOTAL WIND GENERATION IN BPA CONTROL AREA (MW; SCADA 79687): BPA_WIND
  TOTAL HYDRO GENERATION (MW; SCADA 79682): BPA_HYDRO
  TOTAL THERMAL GENERATION (MW; SCADA 79685): BPA_THERMAL
unit: MW
length: 5min
zone: America/Los_Angeles
dates: month_first

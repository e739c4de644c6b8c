title: NV Energy's actual system load, with hours across
files: nvenergy_ties_loads_*.csv
holds: load_meter
only:
  Determinant Name: Actual System Load
fixed:
  resource: NVE_LOAD
zone: America/Los_Angeles

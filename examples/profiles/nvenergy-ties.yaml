title: NV Energy's tie lines, from the same file as its load
files: nvenergy_ties_loads_*.csv
holds: interchange_meter
only:
  Determinant Name: Tie Line
columns:
  meter_point: Counterparty
# The file does not say which way is positive. If it is into the area, add `sign: reversed`.
zone: America/Los_Angeles

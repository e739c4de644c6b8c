title: EIA-930 hourly interchange as WALC's neighbors report it, positive out of each of them
files: eia930_west_interchange_*.csv
holds: neighbor_interchange
columns:
  interval_end: period
across:
  E_AZPS-WALC_ID: WALC-AZPS
  E_CISO-WALC_ID: WALC-CISO
  E_GRIF-WALC_ID: WALC-GRIF
  E_IID-WALC_ID: WALC-IID
  E_LDWP-WALC_ID: WALC-LDWP
  E_NEVP-WALC_ID: WALC-NEVP
  E_SRP-WALC_ID: WALC-SRP
  E_TEPC-WALC_ID: WALC-TEPC
  E_WACM-WALC_ID: WALC-WACM
length: hour
zone: UTC

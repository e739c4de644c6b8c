title: EIA-930 hourly interchange as WALC reports it, positive out of WALC
files: eia930_west_interchange_*.csv
holds: interchange_meter
columns:
  interval_end: period
across:
  E_WALC-AZPS_ID: WALC-AZPS
  E_WALC-CISO_ID: WALC-CISO
  E_WALC-GRIF_ID: WALC-GRIF
  E_WALC-IID_ID: WALC-IID
  E_WALC-LDWP_ID: WALC-LDWP
  E_WALC-NEVP_ID: WALC-NEVP
  E_WALC-SRP_ID: WALC-SRP
  E_WALC-TEPC_ID: WALC-TEPC
  E_WALC-WACM_ID: WALC-WACM
length: hour
zone: UTC

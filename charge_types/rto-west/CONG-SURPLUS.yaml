title: Congestion surplus or deficit, to the Replacement Revenue Pool
source: RTO West 4.6
method: direct
every: hour
amount: >
  -sum(amount("TUC-DA", "TUC-RT", "CTR-CREDIT", "CTR-CREDIT-RT", "FTO-CREDIT", "REDISPATCH-PAY", "REDISPATCH-CHG",
              "IMBALANCE", "LOSS-CHG", "LOSS-GAP"))
to: surplus_account

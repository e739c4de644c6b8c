title: Installation of telemetry, monitoring and control
source: BPA Operating Reserves B.3.d and C.5
method: direct
every: day
amount: installation.amount where occurs(installation, per day)
to: installation.customer

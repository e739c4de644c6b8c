title: WECC or NERC penalty caused by the supplier
source: BPA Operating Reserves C.31 and C.32
method: direct
every: day
amount: penalty.amount where occurs(penalty, per day)
to: penalty.customer

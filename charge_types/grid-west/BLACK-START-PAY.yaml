title: Black start payment
description: A contract that is in force on any day of the month is paid for all of it.
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: direct
every: month
amount: -contract.monthly_amount
to: contract.customer

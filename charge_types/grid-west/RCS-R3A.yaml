title: Reconfiguration surplus to R3A
description: R3A is the Regional Revenue Requirement Adjustment account. It must be on the list of customers.
source: Grid West Module 3c, Settlement & Invoicing, Appendix A, and Reconfiguration Service 7.0
method: direct
every: day
amount: -sum(amount("RCS-PAY", "RCS-CHG"))
to: '"R3A"'

title: System access charge
source: Grid West Module 3c, Settlement & Invoicing, Appendix A
method: direct
every: day
quantity: energy(scheduled_energy) where exists(schedule.company)
price: schedule.company.rate
to: schedule.customer

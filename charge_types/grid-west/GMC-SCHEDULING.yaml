title: Grid management charge, scheduling
source: Grid West Module 3c, Settlement & Invoicing 4.1
method: direct
every: day
quantity: energy(scheduled_energy)
price: scheduling_fee
to: schedule.customer

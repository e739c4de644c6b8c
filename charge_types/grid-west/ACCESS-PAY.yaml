title: System access revenue
source: Grid West Module 3c, Settlement & Invoicing 12.0, which leaves the paying agent open
method: direct
every: day
amount: -sum(amount("ACCESS-CHG") where exists(schedule.company), by schedule.company)
to: company.customer

title: Grid management charge, annual
source: Grid West Module 3c, Settlement & Invoicing 4.1
method: direct
every: year
amount: annual_fee where customer.kind == "customer"

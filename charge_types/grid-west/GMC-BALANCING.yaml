title: Grid management charge, balancing
source: Grid West Module 3c, Settlement & Invoicing 4.1
method: direct
every: day
quantity: load_meter
price: balancing_fee
to: resource.customer

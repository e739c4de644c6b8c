title: Grid management charge, reserve market
source: Grid West Module 3c, Settlement & Invoicing 4.1
method: direct
every: day
quantity: energy(sum(reserve_award, over product))
price: reserve_market_fee
to: resource.customer

title: Imbalance in band 3
source: Schedules 4 and 9 (iii)
method: direct
every: hour
quantity: band_3
price: if(imbalance > 0, band_3_short * incremental_cost, band_3_long * decremental_cost)
to: resource.customer

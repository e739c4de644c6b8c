title: Imbalance in band 2
source: Schedules 4 and 9 (ii)
method: direct
every: hour
quantity: band_2
price: if(imbalance > 0, band_2_short * incremental_cost, band_2_long * decremental_cost)
to: resource.customer

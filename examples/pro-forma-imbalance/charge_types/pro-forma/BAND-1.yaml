title: Imbalance in band 1, netted monthly
source: Schedules 4 and 9 (i)
method: direct
every: month
quantity: net_band_1
price: if(net_band_1 > 0, mean(incremental_cost, per month), mean(decremental_cost, per month))

title: Losses beyond those of the loss factor
source: RTO West 1 and 3.1
method: load_ratio
every: hour
pool: (energy(da_loss_gap) * da_loss_price where da_loss_gap != 0) + (rt_loss_gap * rt_loss_price where rt_loss_gap != 0)

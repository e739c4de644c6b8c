title: Losses that are not provided in kind
source: RTO West 3.8.1 and 4.2.1
method: direct
every: hour
parts:
  day_ahead:
    quantity: energy(da_owed_losses)
    price: da_loss_price
  real_time:
    quantity: energy(rt_owed_losses)
    price: rt_loss_price

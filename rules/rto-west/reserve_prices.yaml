# The price of each reserve: by the hour day-ahead, and for each five minutes in real time.
inputs:
  reserve_price: &price
    title: The day-ahead price of a reserve that was cleared elsewhere
    unit: USD/MWh
    by: [region, product]
    every: hour
    visible: public
  rt_reserve_price:
    <<: *price
    title: The real-time price of a reserve that was cleared elsewhere
    every: 5min

  # The auctions write these.
  highest_offer:
    <<: *price
    title: The highest accepted day-ahead offer, with its opportunity cost
  rt_highest_offer:
    <<: *price
    title: The highest accepted real-time offer, with its opportunity cost
    every: 5min
  reserve_shortfall: &shortfall
    <<: *price
    title: The reserve that day-ahead offers did not cover
    unit: MW
    missing: zero
  rt_reserve_shortfall:
    <<: *shortfall
    title: The reserve that real-time offers did not cover
    every: 5min

parameters:
  reserve_shortage_price:
    title: The price of a reserve whose offers fall short, and the most that an offer may ask
    source: RTO West 5.7, 6.7 and 7.7, which set no figure
    value: 250 USD/MWh
    placeholder: yes

dimensions:
  lesser:
    title: A product, as one that may be of lower quality than another
    members: [regulation, spinning, supplemental, replacement]

determinants:
  was_auctioned:
    title: Whether gridsettle's own day-ahead auction bought or lacked any reserve in the hour
    source: &clearing RTO West 5.5, 6.5.1 and 7.5.1
    formula: any(exists(highest_offer) or reserve_shortfall > 0)
  offer_price:
    title: The highest accepted day-ahead offer, or zero if none was
    source: *clearing
    formula: highest_offer where exists(highest_offer)
  is_congested:
    title: Whether nodal prices differ day-ahead. It is taken that they do until that market has cleared.
    source: &locations RTO West 6.5.2 and 7.5.2
    formula: not was_cleared or any(exists(da_price) and da_congestion != 0)
  own_price:
    title: A product's price before the cascade. With no congestion the regions have one, unless one is short.
    source: *locations
    formula: >
      if(reserve_shortfall > 0, max(reserve_shortage_price, offer_price),
         if(is_congested, offer_price, max(offer_price, over region)))
  cascaded_price:
    title: The highest price of the product and of those of lower quality
    source: *clearing
    formula: max(own_price at product = lesser where quality at product = lesser <= quality, over lesser)
  auction_price:
    title: The day-ahead clearing price. Regulation has one for the whole area.
    source: *clearing
    visible: public
    formula: if(product == "regulation", max(cascaded_price, over region), cascaded_price)
  da_reserve_price:
    title: The day-ahead price of a reserve
    source: *clearing
    formula: if(exists(reserve_price) or not was_auctioned, reserve_price, auction_price)

  # The same steps in real time
  has_rt_price:
    title: Whether a reserve was bought or lacking in a real-time interval
    source: *clearing
    formula: exists(rt_highest_offer) or rt_reserve_shortfall > 0
  rt_offer_price:
    title: The highest accepted real-time offer, or zero if none was
    source: *clearing
    formula: rt_highest_offer where exists(rt_highest_offer)
  is_congested_now:
    title: Whether nodal prices differ in the interval's merit order or, with none, day-ahead
    source: *locations
    formula: >
      if(any(exists(rt_merit_price)),
         max(rt_merit_price where exists(rt_merit_price)) > min(rt_merit_price where exists(rt_merit_price)), is_congested)
  rt_own_price:
    title: A product's real-time price before the cascade
    source: *locations
    formula: >
      if(rt_reserve_shortfall > 0, max(reserve_shortage_price, rt_offer_price),
         if(is_congested_now, rt_offer_price, max(rt_offer_price, over region)))
  rt_cascaded_price:
    title: The highest real-time price of the product and of those of lower quality
    source: *clearing
    formula: max(rt_own_price at product = lesser where quality at product = lesser <= quality, over lesser)
  rt_auction_price:
    title: The clearing price of a real-time interval. Regulation has one for the whole area.
    source: *clearing
    visible: public
    formula: if(product == "regulation", max(rt_cascaded_price, over region), rt_cascaded_price)
  was_auctioned_in_real_time:
    title: Whether the hour has such a price, and none from elsewhere
    source: *clearing
    formula: any(has_rt_price, per hour) and not any(exists(rt_reserve_price), per hour)
  real_time_reserve_price:
    title: The hour's mean real-time price of a reserve, at which it settles
    source: RTO West 3.5.1.4
    formula: >
      if(was_auctioned_in_real_time, mean(rt_auction_price where has_rt_price, per hour), mean(rt_reserve_price, per hour))
  regulation_price:
    title: The price of regulation on which penalties are based, which is the day-ahead one if there is any
    source: RTO West 6.9
    formula: >
      if(was_auctioned or exists(reserve_price at product = "regulation") or not any(any(has_rt_price), per hour),
         da_reserve_price at product = "regulation",
         mean(rt_auction_price at product = "regulation" where any(has_rt_price), per hour))
  buy_back_price:
    title: The real-time price or, with none, the day-ahead one. Regulation is never bought back for less than it was paid.
    source: RTO West 5.6.2, 6.8.3 and 6.9
    formula: >
      if(not any(exists(rt_reserve_price) or has_rt_price, per hour), da_reserve_price,
         if(product == "regulation", max(da_reserve_price, real_time_reserve_price), real_time_reserve_price))

reports:
  reserve_prices:
    title: Reserve prices, after the cascade
    source: *clearing
    by: [region, product]
    every: hour
    where: exists(reserve_price) or was_auctioned or was_auctioned_in_real_time
    columns:
      highest_offer: highest_offer
      shortfall: reserve_shortfall
      day_ahead: da_reserve_price
      real_time: real_time_reserve_price
    optional: [highest_offer, day_ahead, real_time]
  real_time_reserve_prices:
    title: Reserve prices in each real-time interval, after the cascade
    source: *clearing
    by: [region, product]
    every: 5min
    where: has_rt_price
    columns: {highest_offer: rt_highest_offer, shortfall: rt_reserve_shortfall, price: rt_auction_price}
    optional: [highest_offer]

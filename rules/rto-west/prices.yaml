# Nodal prices, and those of hubs and zones.
inputs:
  da_price: &hourly_price
    title: The day-ahead nodal price
    unit: USD/MWh
    by: [node]
    every: hour
    visible: public
  merit_price:
    <<: *hourly_price
    title: The nodal price if no reserve were held
  da_energy_price:
    <<: *hourly_price
    title: The day-ahead price at the reference bus
    by: []
  rt_price: &five_minute_price
    title: The real-time nodal price, worked out after the interval
    unit: USD/MWh
    by: [node]
    every: 5min
    visible: public
  rt_merit_price:
    <<: *five_minute_price
    title: The real-time nodal price if no more reserve were bought
  rt_energy_price:
    <<: *five_minute_price
    title: The real-time price at the reference bus
    by: []
  ex_ante_price:
    <<: *five_minute_price
    title: The forecast of the real-time nodal price
  ex_ante_energy_price:
    <<: *five_minute_price
    title: The forecast of the real-time price at the reference bus
    by: []

determinants:
  da_congestion:
    title: The congestion part of a day-ahead price. With average losses it is all that differs from node to node.
    source: &part RTO West 3.5.1.1
    formula: da_price - da_energy_price
  rt_congestion:
    title: The congestion part of a real-time price
    source: *part
    formula: rt_price - rt_energy_price
  rt_hourly_price:
    title: The hour's mean real-time price, at which everything in real time settles
    source: RTO West 3.5.1.4
    formula: mean(rt_price, per hour)
  has_real_time:
    title: Whether the day has real-time prices, or anything that needs them. Without, only the day-ahead market settles.
    source: RTO West 3.8
    visible: public
    formula: >
      any(any(exists(rt_price)) or exists(ex_ante_energy_price), per day) or any(any(exists(generation_meter)), per day)
  da_hub_price:
    title: A hub's fixed-weight mean day-ahead price
    source: &hubs RTO West 3.5.2
    visible: public
    formula: sum(hub_weight.weight * da_price at hub_weight.node, by hub_weight.hub) / sum(hub_weight.weight, by hub_weight.hub)
  rt_hub_price:
    title: A hub's fixed-weight mean real-time price
    source: *hubs
    visible: public
    formula: sum(hub_weight.weight * rt_price at hub_weight.node, by hub_weight.hub) / sum(hub_weight.weight, by hub_weight.hub)
  da_zone_load:
    title: A zone's scheduled load
    source: &zones RTO West 3.5.3
    formula: sum(da_load where exists(resource.zone), by resource.zone)
  da_zone_price:
    title: A zone's load-weighted mean day-ahead price
    source: *zones
    visible: public
    formula: sum(da_load * da_price at resource.node where exists(resource.zone), by resource.zone) / da_zone_load
  rt_load:
    title: What a load or an export really withdrew
    source: *zones
    formula: -actual_injection where resource.kind == "load" and is_connected
  rt_zone_load:
    title: A zone's actual load
    source: *zones
    formula: sum(rt_load where exists(resource.zone), by resource.zone)
  rt_zone_price:
    title: A zone's load-weighted mean real-time price
    source: *zones
    visible: public
    formula: sum(rt_load * rt_price at resource.node where exists(resource.zone), by resource.zone) / rt_zone_load
  has_da_zone_price:
    title: Whether a zone has load to weight by
    source: *zones
    visible: public
    formula: da_zone_load > 0
  has_rt_zone_price:
    title: Whether a zone has real-time prices, and load to weight them by
    source: *zones
    visible: public
    formula: any(exists(rt_price)) and rt_zone_load > 0

assertions:
  hubs_have_weights:
    title: A hub's weights are above zero
    source: *hubs
    holds: hub_weight.weight > 0
  real_time_has_arrived:
    title: The day has real-time data
    source: RTO West 3.8.4 to 3.8.7
    holds: has_real_time
    warns: >
      There is no rt_price, generation_meter or real-time dispatch, so only the day-ahead market is settled.
      Imbalance, real-time losses and penalties on energy wait for a later run.

reports:
  day_ahead_prices:
    title: Day-ahead nodal prices
    source: RTO West 3.5.1
    by: [node]
    every: hour
    where: exists(da_price)
    columns: {price: da_price, energy: da_energy_price, congestion: da_congestion}
    optional: [energy, congestion]
  real_time_prices:
    title: Real-time nodal prices, before and after each interval
    source: RTO West 3.5.1
    by: [node]
    every: 5min
    where: exists(ex_ante_price) or exists(rt_price)
    columns: {ex_ante: ex_ante_price, price: rt_price, congestion: rt_congestion}
    optional: [ex_ante, price, congestion]
  hub_prices:
    title: Hub prices
    source: *hubs
    by: [hub]
    every: hour
    columns: {day_ahead: da_hub_price, real_time: "mean(rt_hub_price, per hour)"}
    optional: [day_ahead, real_time]
  zone_prices:
    title: Zone prices
    source: *zones
    by: [zone]
    every: hour
    where: has_da_zone_price
    columns: {day_ahead: da_zone_price, real_time: "mean(rt_zone_price where has_rt_zone_price, per hour)"}
    optional: [day_ahead, real_time]

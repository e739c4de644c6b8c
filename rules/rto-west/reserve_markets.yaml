# The two auctions of reserves. protocols/rto-west/stages.yaml says when each is held.
determinants:
  has_resources:
    title: Whether a region has any resource, and so is no slip of the pen
    source: RTO West 6.5.2
    formula: count(exists(resource.kind), by resource.region) > 0
  forecast_gap:
    title: By how much the load forecast exceeds what is scheduled
    source: RTO West 1.8
    formula: max(0, advisory_forecast - sum(submitted_load where not resource.external, by resource.region))
  da_requirement:
    title: The day-ahead requirement
    source: RTO West 1.5 and 1.8
    formula: if(exists(reserve_requirement), reserve_requirement, forecast_gap where product == "replacement")
  da_purchase:
    title: What the operator must buy day-ahead
    source: &meeting RTO West 5.3, 6.3 and 7.3
    formula: max(0, da_requirement - sum(standing_self_supply, over customer))
  expected_cut:
    title: The day-ahead reserve that a resource could not hold if all its changes flowed
    source: RTO West 5.4.3 and 6.9
    formula: >
      waterfall(max(0, sum(reserve_award, over product) - max(0, capacity_now - max(0, mean(asked_position, per hour)))),
                into reserve_award, order quality, by resource)
      where reserve_award > 0 and (exists(available_capacity) or any(asked_position > max(0, da_position), per hour))
  rt_need:
    title: What the operator lacks in real time, since reserve was cut or the requirement rose
    source: &replacing RTO West 2.1 and 5.6.2
    formula: max(0, rt_gap + sum(expected_cut, by [serving_region, product]))
  may_lack_reserve:
    title: Whether it lacks any, or would but for a cut to a schedule, which may have come too late to count
    source: *replacing
    formula: >
      any(rt_need > 0)
      or any(exists(available_capacity) and reserve_award > 0 and available_capacity < da_position + sum(reserve_award, over product))
  rt_purchase:
    title: What it must buy in a real-time interval
    source: *meeting
    formula: max(0, rt_need - sum(accepted_rt_self_supply, over customer))

markets:
  reserves: &reserves
    title: Day-ahead reserve market
    source: RTO West 1.8, 5, 6 and 7
    offers: offers
    where: offer.market == "day_ahead"
    every: hour
    seller: offer.resource
    customer: offer.resource.customer
    product: offer.product
    region: serving_region at offer.resource
    quantity: offer_size
    price: offer.price + offer.resource.delivery_cost + opportunity_cost
    capacity: min(room_up, ramp_room)
    requirement: da_purchase
    step: 0.001 MW
    meets:                                # in a shortage, earlier products are met first
      regulation: [regulation]
      spinning: [spinning]
      supplemental: [supplemental]
      replacement: [replacement]
    checks:
      listed:
        title: its customer is not listed that day
        source: RTO West 5.4.1, 6.4.1 and 7.4.1
        holds: exists(offer.resource.customer.kind)
      inside:
        title: the resource is outside the service area
        source: &eligibility RTO West 5.4.1, 6.4.1 and 7.4.1
        holds: not offer.resource.external
      connected:
        title: the resource's node is not in the network
        source: *eligibility
        holds: is_connected at offer.resource
      qualified:
        title: the resource is not qualified for this product
        source: *eligibility
        holds: is_qualified at offer.resource at offer.product
      priced:
        title: its price is below zero, or above the shortage price
        source: RTO West 5.7
        holds: offer.price >= 0 and offer.price <= reserve_shortage_price
    results:
      reserve_award: {of: awards}
      highest_offer: {of: prices}
      reserve_shortfall: {of: shortfalls}

  real-time-reserves:
    <<: *reserves
    title: Real-time reserve market
    where: offer.market == "real_time" or offer.carry_over
    every: 5min
    offers_every: hour
    quantity: rt_offer_size
    price: offer.price + offer.resource.delivery_cost + rt_opportunity_cost
    capacity: rt_reserve_room
    requirement: rt_purchase
    results:
      rt_reserve_award: {of: awards}
      rt_highest_offer: {of: prices}
      rt_reserve_shortfall: {of: shortfalls}

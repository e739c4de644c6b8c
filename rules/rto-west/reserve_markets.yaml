# The two auctions of reserves. protocols/rto-west/stages.yaml says when each is held.
lists:
  offers:
    title: Offers of reserve
    id: offer
    daily: yes
    event_time: interval_start
    fixed: [resource]
    sent_by: owner
    attributes:
      resource: {refers_to: resource}
      product: {refers_to: product}
      interval_start: {type: time}
      mw: {unit: MW}
      price: {unit: USD/MWh, title: "The availability bid, for each MW and hour"}
      market: {refers_to: market, default: day_ahead}
      carry_over: {type: yes/no, default: no, title: What the day-ahead market leaves is offered in real time}

determinants:
  merit_bid:
    title: Whether a bid is an increment that would run if no reserve were held
    source: &opportunity RTO West 5.5, 6.5.1 and 7.5.1
    formula: is_day_ahead_bid and bid.side == "increment" and merit_award at bid_id = bid > 0
  merit_increment:
    title: The MW of those at a resource
    source: *opportunity
    formula: sum(merit_award at bid_id = bid where merit_bid, by bid.resource)
  merit_margin:
    title: What the dearest of them would earn on each MWh
    source: *opportunity
    formula: max(0, merit_price at resource.node - max(bid_cost where merit_bid, by bid.resource))
  offer_size:
    title: An offer's MW. Regulation must have room to move down as well.
    source: RTO West 5.4.2
    formula: if(offer.product == "regulation", min(offer.mw, room_down at offer.resource), offer.mw)
  displaced:
    title: The MW of such increments that an offer would keep from running
    source: *opportunity
    formula: >
      max(0, min(offer_size, room_up at offer.resource) - (room_up - merit_increment) at offer.resource)
      where merit_increment at offer.resource > 0
  opportunity_cost:
    title: What those would have earned, for each MW that is offered
    source: *opportunity
    formula: >
      round(merit_margin at offer.resource * (displaced / min(offer_size, room_up at offer.resource)), to 0.0001 USD/MWh)
      where displaced > 0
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
  rt_purchase:
    title: What it must buy in real time, to replace what was cut or meet a higher requirement
    source: RTO West 2.1 and 5.6.2
    formula: >
      max(0, if(exists(rt_reserve_requirement),
                rt_reserve_requirement - sum(standing_self_supply, over customer)
                - sum(reserve_award, by [serving_region, product]), 0)
             + sum(reserve_cut, by [serving_region, product]))
  selected_before:
    title: What the day-ahead auction took of an offer, with a resource's cheapest offers taken first
    source: RTO West 5.4.1 and 5.4.3
    formula: >
      waterfall(reserve_award,
                into (max(0, offer.mw) where occurs(offer, per hour) and offer.market == "day_ahead" and offer.price >= 0),
                order offer.price, by [offer.resource, offer.product])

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
    quantity: offer.mw - (selected_before where offer.market == "day_ahead")
    price: offer.price + offer.resource.delivery_cost
    capacity: >
      max(0, min(ramp_room, if(resource.kind == "generator", capacity_now, 0) - da_position)
             - sum(reserve_award, over product))
    requirement: rt_purchase
    results:
      rt_reserve_award: {of: awards}
      rt_highest_offer: {of: prices}
      rt_reserve_shortfall: {of: shortfalls}

# Offers of reserve: how much of each can be taken, and the energy margin that taking it would cost the supplier.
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
  is_live_regulation:
    title: Whether an offer is of regulation for the hour, with a resource, MW and a price that can count
    source: RTO West 5.4.2
    formula: >
      occurs(offer, per hour) and offer.product == "regulation" and exists(offer.resource.kind) and offer.mw > 0 and offer.price >= 0
  offer_size:
    title: An offer's MW. Regulation must have room to move down as well, which a resource's cheapest offers get first.
    source: RTO West 5.4.2
    formula: >
      if(is_live_regulation,
         waterfall(room_down, into (offer.mw where is_live_regulation and offer.market == "day_ahead"),
                   order offer.price, by offer.resource),
         offer.mw)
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

  # The same in each real-time interval
  selected_before:
    title: What the day-ahead auction took of an offer, with a resource's cheapest offers taken first
    source: RTO West 5.4.1 and 5.4.3
    formula: >
      waterfall(reserve_award,
                into (max(0, offer.mw) where occurs(offer, per hour) and offer.market == "day_ahead" and offer.price >= 0),
                order offer.price, by [offer.resource, offer.product])
  offer_left:
    title: What an offer has for real time, once the day-ahead auction has taken its part
    source: RTO West 5.4.1
    formula: if(offer.market == "real_time", offer.mw, offer.mw - selected_before where offer.carry_over)
  rt_offer_size:
    title: An offer's MW in real time, within the room that regulation has to move down
    source: RTO West 5.4.2
    formula: >
      if(is_live_regulation,
         waterfall(max(0, spare_down), into (offer_left where is_live_regulation), order offer.price, by offer.resource),
         offer_left)
  rt_reserve_room:
    title: The most reserve that a resource can add in real time
    source: RTO West 5.4.1, 6.4.1 and 7.4.1
    formula: max(0, min(ramp_room - sum(reserve_award, over product), spare_up))
  rt_merit_increment:
    title: The increments that would run at a resource if no more reserve were bought
    source: *opportunity
    formula: sum(rt_merit_award at bid_id = bid where rt_merit_award at bid_id = bid > 0, by bid.resource)
  rt_merit_margin:
    title: What the dearest of them would earn on each MWh
    source: *opportunity
    formula: max(0, rt_merit_price at resource.node - max(bid_cost where rt_merit_award at bid_id = bid > 0, by bid.resource))
  rt_displaced:
    title: The MW of them that an offer would keep from running
    source: *opportunity
    formula: >
      max(0, min(rt_offer_size, rt_reserve_room at offer.resource) - (spare_up - rt_merit_increment) at offer.resource)
      where rt_merit_increment at offer.resource > 0
  rt_opportunity_cost:
    title: What those would have earned, for each MW that is offered
    source: *opportunity
    formula: >
      round(rt_merit_margin at offer.resource * (rt_displaced / min(rt_offer_size, rt_reserve_room at offer.resource)),
            to 0.0001 USD/MWh)
      where rt_displaced > 0

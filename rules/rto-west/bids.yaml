# Bids for redispatch, and how far each resource can be moved.
lists:
  bids:
    title: Increment and decrement bids
    description: An increment is more generation or less load. A resource may have several of each, at rising cost.
    id: bid
    daily: yes
    event_time: interval_start
    fixed: [resource]
    sent_by: owner
    attributes:
      resource: {refers_to: resource}
      side: {one_of: [increment, decrement]}
      interval_start: {type: time}
      mw: {unit: MW}
      price: {unit: USD/MWh, title: "Asked for an increment, or offered for a decrement"}
      start_up: {unit: USD, default: 0}
      no_load: {unit: USD, default: 0, title: For the hour}
      fixed_block: {type: yes/no, default: no, title: It is all or nothing}
      emergency: {type: yes/no, default: no, title: It is used only if the other bids do not suffice}
      market: {refers_to: market, default: day_ahead}
      carry_over: {type: yes/no, default: no, title: What the day-ahead market leaves is offered in real time}

dimensions:
  bid_id: {title: The id of a bid}

inputs:
  available_capacity:
    title: What a resource can still give, after a trip or de-rate. With no row it is unchanged.
    unit: MW
    by: [resource]
    every: hour
  expected_output:
    title: The operator's forecast of a load, or of an intermittent generator. With no row it keeps its schedule.
    unit: MW
    by: [resource]
    every: 5min
  actual_output:
    title: Telemetered generation or consumption. With no row it did as it was told.
    unit: MW
    by: [resource]
    every: 5min

  # The stages write these.
  merit_award:
    title: What a bid would win if no reserve were held
    unit: MW
    by: [bid_id]
    every: hour
    missing: zero
    visible: operator
  rt_merit_award:
    title: What a bid would win in real time if no more reserve were bought
    unit: MW
    by: [bid_id]
    every: 5min
    missing: zero
    visible: operator
  da_award:
    title: What a bid won in the day-ahead market
    unit: MW
    by: [bid_id]
    every: hour
    missing: zero
    visible: operator
  da_increment:
    title: Day-ahead increments
    unit: MW
    by: [resource]
    every: hour
    missing: zero
  da_decrement:
    title: Day-ahead decrements
    unit: MW
    by: [resource]
    every: hour
    missing: zero
  da_losses:
    title: The losses that the day-ahead market provided for, shared among the loads
    unit: MW
    by: [resource]
    every: hour
    missing: zero
  rt_increment:
    title: Real-time increments
    unit: MW
    by: [resource]
    every: 5min
    missing: zero
  rt_decrement:
    title: Real-time decrements
    unit: MW
    by: [resource]
    every: 5min
    missing: zero

parameters:
  shortage_price:
    title: The price of energy that no bid supplies, and the most that a bid may ask
    source: &shortages RTO West 3.7, which sets no figure
    value: 1000 USD/MWh
    placeholder: yes
  surplus_price:
    title: The price of energy that no bid takes, and the least that a bid may name
    source: *shortages
    value: -150 USD/MWh
    placeholder: yes
  overload_price:
    title: The shadow price of a flowgate that real-time bids cannot relieve
    source: *shortages
    value: 2000 USD/MWh
    placeholder: yes
  response_time:
    title: The time in which a resource must be able to ramp through its reserve, or its real-time redispatch
    source: RTO West 3.4.2.2 and 5.4.2, which ask for a response rate and set no time
    value: 10 min
    placeholder: yes
  unlimited:
    title: The room of a resource whose capacity is not given, and the most MW that a schedule, forecast or self-supply may have
    source: Common practice. The paper is silent.
    value: 100000 MW

determinants:
  bid_cost:
    title: A bid's price, with its start-up and no-load costs spread over its MW
    source: RTO West 1.11 and 3.4.2.1
    formula: bid.price + ((bid.start_up + bid.no_load) / (bid.mw * 1 h) where bid.mw > 0 and bid.side == "increment")
  bid_is_listed:
    title: Whether a bid's resource and customer are on their lists that day
    source: RTO West 3.4.2
    formula: exists(bid.resource.customer.kind)
  is_day_ahead_bid:
    title: Whether a bid is for the hour, in the day-ahead market
    source: &validity RTO West 2.2 and 3.4.2
    formula: occurs(bid, per hour) and bid.market == "day_ahead"
  may_move_later:
    title: Whether a bid can count after the day-ahead market. At an interface point, only an import's decrement can.
    source: RTO West 1.3.2
    formula: not bid.resource.external or (bid.resource.kind == "generator" and bid.side == "decrement")
  is_real_time_bid:
    title: Whether a bid counts in real time
    source: *validity
    formula: bid.market == "real_time" or (bid.carry_over and (not bid_is_listed or may_move_later))
  bid_left:
    title: The part of a bid that the day-ahead market did not select
    source: &again RTO West 3.4.1
    formula: if(bid.mw < 0, bid.mw, max(0, bid.mw - da_award at bid_id = bid))
  is_live_increment:
    title: Whether a bid is an increment for the hour, with MW and a price that can count
    source: &bidding RTO West 3.4.2.1
    formula: occurs(bid, per hour) and bid.side == "increment" and bid.mw > 0 and bid.price >= surplus_price
  lowest_da_increment:
    title: The lowest price of a resource's day-ahead increments, or the shortage price if it has none
    source: *bidding
    formula: >
      min(if(is_live_increment and bid.market == "day_ahead", bid.price, shortage_price) where bid_is_listed, by bid.resource)
  lowest_rt_increment:
    title: The lowest price of a resource's real-time increments, or the shortage price if it has none
    source: *bidding
    formula: >
      min(if(is_live_increment and is_real_time_bid and bid_left > 0, bid.price, shortage_price) where bid_is_listed,
          by bid.resource)

  capacity_or_unlimited:
    title: A resource's capacity
    source: &data RTO West 3.4.2.2
    formula: if(exists(resource.capacity), resource.capacity, unlimited)
  ramp_room:
    title: How far a resource can ramp in the response time
    source: *data
    formula: if(exists(resource.ramp_rate), resource.ramp_rate * response_time, unlimited)
  room_up:
    title: How much more a generator can inject than its schedules, or how much less a load can withdraw
    source: *data
    formula: max(0, if(resource.kind == "generator", capacity_or_unlimited - submitted_output, firm_output))
  room_down:
    title: How much less a generator can inject than its schedules, or how much more a load can withdraw
    source: *data
    formula: max(0, if(resource.kind == "generator", firm_output - resource.minimum, capacity_or_unlimited - submitted_output))
  capacity_now:
    title: A resource's capacity after any trip or de-rate
    source: RTO West 5.4.3 and 6.9
    formula: if(exists(available_capacity), min(available_capacity, capacity_or_unlimited), capacity_or_unlimited)
  spare_up:
    title: What a resource has left for increments and reserve, after its changes and its day-ahead reserve
    source: *again
    formula: >
      if(resource.kind == "generator", capacity_now, -may_be_cancelled) - asked_position - sum(reserve_award, over product)
  spare_down:
    title: What a resource has left for decrements and regulation, after its changes and its day-ahead regulation
    source: *again
    formula: >
      asked_position - if(resource.kind == "generator", resource.minimum + may_be_cancelled, -capacity_or_unlimited)
      - reserve_award at product = "regulation"
  rt_room_up:
    title: How far a resource can be moved up in real time. What was selected before cannot be offered again.
    source: *again
    formula: >
      min(ramp_room, if(resource.kind == "generator", capacity_now, -in_doubt) - position_now - sum(set_aside, over product))
  rt_room_down:
    title: How far a resource can be moved down in real time
    source: *again
    formula: >
      min(ramp_room, position_now - if(resource.kind == "generator", resource.minimum + in_doubt, -capacity_or_unlimited)
                     - set_aside at product = "regulation")

  rt_instruction:
    title: Real-time redispatch
    source: &real_time RTO West 3.5.1
    formula: rt_increment - rt_decrement
  actual_injection:
    title: What a resource really injected
    source: *real_time
    formula: if(exists(actual_output), direction * actual_output, rt_position + rt_instruction)
  follows_dispatch:
    title: Whether a resource kept close enough to its instruction to set the price afterwards
    source: *real_time
    formula: abs(actual_injection - rt_position - rt_instruction) <= max(dead_band_floor, dead_band_share * abs(rt_position))

reports:
  redispatch:
    title: What each resource was scheduled and redispatched to inject
    source: RTO West 1.10
    by: [resource]
    every: hour
    where: da_increment + da_decrement > 0 or any(rt_instruction != 0, per hour)
    columns:
      scheduled: da_scheduled
      day_ahead: da_increment - da_decrement
      real_time: mean(rt_instruction, per hour)

# When the markets close and clear, and what goes into each. They clear in this order. docs/dispatch.md has the keys.
parameters:
  day_ahead_lead:
    title: How long before the operating day the day-ahead market closes
    source: &open RTO West 1.1 and note 4, which leave the time open
    value: 12 h
    placeholder: yes
  hour_ahead_lead:
    title: How long before an hour its changes, bids and offers close
    source: *open
    value: 30 min
    placeholder: yes

determinants:
  day_ahead_close:
    title: The first instant that is too late for the day-ahead market
    source: &deadline RTO West 1.1
    formula: start_of(day) - day_ahead_lead
  hour_close:
    title: The first instant that is too late for an hour's changes
    source: *deadline
    formula: start_of(hour) - hour_ahead_lead

stages:
  merit-order: &day_ahead
    title: Day-ahead merit order
    description: A dispatch that holds no reserve. It is run only to find the opportunity cost of holding some.
    source: RTO West 5.5
    needs: [offers]
    takes: [scheduled_energy, congestion_cap, legs, bids, offers]
    closes: day_ahead_close
    clears: day_ahead_close
    admits: &network
      network_point: {of: points}
    every: hour
    step: 0.001 MW
    shortage_price: shortage_price
    surplus_price: surplus_price
    notify: no
    blocks: &day_ahead_blocks
      schedules:
        title: Schedules from one point to another. One with a congestion cap is cancelled if it would pay more.
        by: schedule
        customer: schedule.customer
        injects_at: schedule.source.node
        withdraws_at: schedule.sink.node
        quantity: scheduled_energy where exists(scheduled_energy)
        firm: not exists(congestion_cap)
        price: -congestion_cap
        fill_or_kill: cancel_in_full
        trial: trial_energy
        checks:
          listed: &listed {title: &unlisted a resource or customer that it involves is not listed that day, holds: schedule_is_listed}
          forward: &forward {title: it does not run from a generator to a load, holds: runs_forward}
          right: &right {title: the right that it names is not a CTR between its points, holds: fits_its_right}
          size: {title: its MW are below zero, holds: scheduled_energy >= 0}
          fits: {title: &beyond its MW are beyond the capacity of its generator or load, holds: scheduled_energy <= schedule_limit}
      legs: &legs
        title: Schedules between sets of points
        by: leg
        where: leg.market == "day_ahead"
        customer: leg.customer
        injects_at: leg.resource.node
        quantity: leg_injection
        balanced_by: leg.bundle
        checks: &leg_checks
          listed: {title: *unlisted, holds: leg_is_listed}
          size: {title: its MW are below zero, holds: leg.mw >= 0}
          fits: {title: its MW are beyond its resource's capacity, holds: leg_fits}
          right: {title: the right that it names is not its customer's CTR with that end at its node, holds: leg_fits_its_right}
          known: {title: the right that it names has no right_capacity for the hour, holds: right_has_capacity}
          ends: {title: the legs that name its right do not inject what they withdraw, holds: right_balances}
          losses: {title: other legs of its bundle provide their losses in kind, holds: losses_agree}
      in_kind: &in_kind
        title: Losses that schedules provide themselves
        by: schedule
        injects_at: schedule.source.node
        quantity: (sound_energy - cancelled_energy) * in_kind_factor
      legs_in_kind: &legs_in_kind
        title: Losses that legs provide themselves
        by: resource
        injects_at: resource.node
        quantity: submitted_leg_losses
      losses:
        title: The area's losses, shared among its withdrawals
        by: resource
        withdraws_at: resource.node
        quantity: round(expected_losses * (flowing_load / sum(flowing_load)), to 0.000000001 MW) where flowing_load > 0
      increments: &increments
        title: Increment bids
        by: bid
        where: bid.market == "day_ahead" and bid.side == "increment"
        customer: bid.resource.customer
        injects_at: bid.resource.node
        quantity: bid.mw
        price: bid_cost
        whole: bid.fixed_block
        last_resort: bid.emergency
        seller: bid.resource
        most: room_up at bid.resource
        checks: &bid_checks
          listed: {title: *unlisted, holds: bid_is_listed}
          responsive: {title: "the resource is intermittent, so it takes the price", holds: not bid.resource.intermittent}
          priced:
            title: its price is not between the surplus and shortage prices
            holds: bid.price >= surplus_price and bid_cost <= shortage_price
          costs: {title: its start-up or no-load cost is below zero, holds: "min(bid.start_up, bid.no_load) >= 0"}
      decrements: &decrements
        title: Decrement bids
        by: bid
        where: bid.market == "day_ahead" and bid.side == "decrement"
        customer: bid.resource.customer
        withdraws_at: bid.resource.node
        quantity: bid.mw
        price: -bid.price
        whole: bid.fixed_block
        last_resort: bid.emergency
        seller: bid.resource
        most: room_down at bid.resource
        checks:
          <<: *bid_checks
          rising:
            title: &crossed it offers more than one of the resource's own increments asks
            holds: bid.price <= lowest_da_increment at bid.resource
    results:
      merit_price: {of: prices}
      merit_award: {of: increments, by: bid}

  reserves:
    title: Day-ahead reserve market
    source: RTO West 1.5 and 1.8
    auction: reserves
    needs: [offers, reserve_requirement, load_forecast, customer_forecast]
    takes: [scheduled_energy, congestion_cap, legs, bids, offers, self_supply]
    closes: day_ahead_close
    clears: day_ahead_close
    admits:
      <<: *network
      reserves_cleared: {of: intervals}
      accepted_self_supply:
        of: self_supply
        checks:
          size:
            title: &size its MW are below zero, or more than any resource can have
            holds: self_supply >= 0 and self_supply <= unlimited
          region: &region {title: no resource is in its region, holds: has_resources}
      accepted_forecast:
        of: customer_forecast
        checks:
          size: {title: *size, holds: customer_forecast >= 0 and customer_forecast <= unlimited}
          region: *region

  day-ahead:
    <<: *day_ahead
    title: Day-ahead market
    description: The same dispatch, with the capacity that is held as reserve left out.
    source: RTO West 1.3, 3.1 and 3.5
    needs: [scheduled_energy, legs]
    notify: yes
    blocks:
      <<: *day_ahead_blocks
      increments:
        <<: *increments
        most: (room_up - sum(reserve_award, over product)) at bid.resource
      decrements:
        <<: *decrements
        most: (room_down - reserve_award at product = "regulation") at bid.resource
    results:
      da_price: {of: prices}
      da_energy_price: {of: energy_prices}
      accepted_energy: {of: schedules, by: schedule}
      accepted_legs: {of: legs, by: [leg.customer, leg.resource]}
      accepted_in_kind: {of: legs, where: leg_is_in_kind, by: [leg.customer, leg.resource]}
      accepted_on_rights: {of: legs, where: exists(leg.right), by: [leg.customer, leg.resource]}
      accepted_right_use: {of: legs, where: leg_injects and exists(leg.right), by: [leg.customer, leg.right]}
      da_losses: {of: losses, by: resource}
      da_increment: {of: increments, by: bid.resource}
      da_decrement: {of: decrements, by: bid.resource}
      da_award: {of: [increments, decrements], by: bid}

  real-time-merit-order: &real_time_stage
    title: Real-time merit order
    description: A dispatch that holds only the day-ahead reserve. It is run only to find the opportunity cost of holding more.
    source: RTO West 5.5, 6.5.1 and 7.5.1
    needs: &lacking [available_capacity, rt_reserve_requirement, revised_energy, dynamic_energy, legs]
    when: may_lack_reserve and any(exists(expected_output))
    takes: [revised_energy, rt_congestion_cap, legs, bids]
    closes: hour_close
    clears: &ahead start_of(5min) - 5 min
    admits: *network
    every: 5min
    step: 0.001 MW
    shortage_price: shortage_price
    surplus_price: surplus_price
    overload_price: overload_price
    notify: no
    blocks: &real_time_blocks
      positions:
        title: Each resource's day-ahead injection, and how far it is expected to stray from its schedules
        by: resource
        where: is_connected
        injects_at: resource.node
        quantity: &position da_position + (direction * expected_output - asked_position where exists(expected_output))
      unconnected: &unconnected
        title: The same for a resource that is not in the network. It is its customer's, and so is rejected alone.
        by: resource
        where: not is_connected
        customer: resource.customer
        injects_at: resource.node
        quantity: *position
      changes: &changes
        title: Changes to schedules
        by: schedule
        customer: schedule.customer
        injects_at: schedule.source.node
        withdraws_at: schedule.sink.node
        quantity: requested_change
        firm: requested_change < 0 or not exists(rt_congestion_cap)
        price: -rt_congestion_cap
        fill_or_kill: cancel_in_full
        trial: trial_change
        checks:
          listed: *listed
          forward: *forward
          right: *right
          size: {title: its MW are below zero, holds: da_energy + requested_change >= 0}
          fits: {title: *beyond, holds: da_energy + requested_change <= schedule_limit}
      legs:
        <<: *legs
        where: leg.market == "real_time"
        checks:
          <<: *leg_checks
          size: {title: it cuts more than the customer's day-ahead legs have there, holds: cut_fits}
      in_kind:
        <<: *in_kind
        quantity: (sound_change - cancelled_change) * in_kind_factor
      legs_in_kind:
        <<: *legs_in_kind
        quantity: asked_leg_losses
      losses:
        title: The area's losses, shared among its withdrawals
        by: resource
        withdraws_at: resource.node
        quantity: round(rt_expected_losses * (asked_load / sum(asked_load)), to 0.000000001 MW) where asked_load > 0
      increments: &merit_increments
        <<: *increments
        where: is_real_time_bid and bid.side == "increment"
        quantity: bid_left
        most: min(ramp_room, spare_up) at bid.resource
        checks: &rt_checks
          <<: *bid_checks
          inside: {title: "after the day-ahead market, an interface point can only bid to cut an import", holds: may_move_later}
      decrements: &merit_decrements
        <<: *decrements
        where: is_real_time_bid and bid.side == "decrement"
        quantity: bid_left
        most: min(ramp_room, spare_down) at bid.resource
        checks:
          <<: *rt_checks
          rising: {title: *crossed, holds: bid.price <= lowest_rt_increment at bid.resource}
    results:
      rt_merit_price: {of: prices}
      rt_merit_award: {of: increments, by: bid}

  real-time-reserves:
    title: Real-time reserve market
    source: RTO West 2.1, 5.4.3 and 5.6.2
    auction: real-time-reserves
    needs: *lacking
    when: may_lack_reserve
    takes: [revised_energy, rt_congestion_cap, legs, bids, offers, rt_self_supply]
    closes: hour_close
    clears: *ahead
    admits:
      <<: *network
      rt_reserves_cleared: {of: intervals}
      accepted_rt_self_supply:
        of: rt_self_supply
        checks:
          size: {title: *size, holds: rt_self_supply >= 0 and rt_self_supply <= unlimited}
          region: *region

  ex-ante:
    <<: *real_time_stage
    title: Real-time dispatch
    description: The same dispatch, with all reserve left out. It gives the instructions, and a forecast of the price.
    source: &dispatch RTO West 2.2 and 3.5.1
    needs: [expected_output]
    when: any(exists(expected_output))
    notify: yes
    blocks:
      <<: *real_time_blocks
      increments: &rt_increments
        <<: *merit_increments
        most: rt_room_up at bid.resource
      decrements: &rt_decrements
        <<: *merit_decrements
        most: rt_room_down at bid.resource
    results:
      ex_ante_price: {of: prices}
      ex_ante_energy_price: {of: energy_prices}
      accepted_change: {of: changes, by: schedule}
      accepted_leg_change: {of: legs, by: [leg.customer, leg.resource]}
      accepted_in_kind_change: {of: legs, where: leg_is_in_kind, by: [leg.customer, leg.resource]}
      accepted_right_change: {of: legs, where: leg_injects and exists(leg.right), by: [leg.customer, leg.right]}
      rt_increment: {of: increments, by: bid.resource}
      rt_decrement: {of: decrements, by: bid.resource}

  ex-post:
    <<: *real_time_stage
    title: Real-time pricing
    description: The dispatch of what really happened. Only resources that followed their instructions can set the price.
    source: *dispatch
    needs: [actual_output]
    when: any(exists(actual_output))
    clears: end_of(5min)
    blocks:
      positions:
        title: What each resource injected, less any instruction that it followed
        by: resource
        where: is_connected
        injects_at: resource.node
        quantity: actual_injection - (rt_instruction where follows_dispatch)
      unconnected:
        <<: *unconnected
        quantity: actual_injection
      changes:
        <<: *changes
        title: Faulty changes that no dispatch saw. They are here only to be rejected.
        where: change_is_left_out
      losses:
        title: Actual losses, shared among the withdrawals
        by: resource
        withdraws_at: resource.node
        quantity: >
          round(sum(actual_injection where is_connected) * (rt_load / sum(max(0, rt_load))), to 0.000000001 MW)
          where rt_load > 0
      increments:
        <<: *rt_increments
        where: is_real_time_bid and bid.side == "increment" and bid_is_listed and follows_dispatch at bid.resource
      decrements:
        <<: *rt_decrements
        where: is_real_time_bid and bid.side == "decrement" and bid_is_listed and follows_dispatch at bid.resource
    results:
      rt_price: {of: prices}
      rt_energy_price: {of: energy_prices}

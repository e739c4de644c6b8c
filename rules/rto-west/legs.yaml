# Schedules between sets of points, their changes, and the rights and losses that go with them.
lists:
  legs:
    title: The points of schedules that run from a set of generators to a set of loads
    description: The legs of one bundle must balance in each hour. Those for real time are changes, and may be below zero.
    id: leg
    daily: yes
    event_time: interval_start
    fixed: [customer]
    sent_by: owner
    attributes:
      customer: {refers_to: customer}
      bundle: {refers_to: bundle}
      resource: {refers_to: resource}
      interval_start: {type: time}
      mw: {unit: MW, title: "Injected at a generator, or withdrawn at a load"}
      market: {refers_to: market, default: day_ahead}
      right: {refers_to: right, optional: yes, title: "The CTR that it uses, named at both of the right's ends"}
      losses: {one_of: [money, in_kind], default: money, title: The same for all the legs of a bundle}

dimensions:
  bundle: {title: A schedule that is made of legs}

# The stages write these. Settlement reads them in place of the list, which may hold rows that came too late.
inputs:
  accepted_legs: &accepted
    title: The injection of the legs that the day-ahead market accepted
    unit: MW
    by: [customer, resource]
    every: hour
    missing: zero
  accepted_in_kind:
    <<: *accepted
    title: The injection of the accepted day-ahead legs that provide their losses
  accepted_right_use:
    <<: *accepted
    title: The MW that accepted day-ahead legs send between the ends of a CTR
    by: [customer, right]
  accepted_on_rights:
    <<: *accepted
    title: The injection of the accepted day-ahead legs that name a CTR
  accepted_leg_change: &changed
    <<: *accepted
    title: The injection of the legs that were accepted in real time
    every: 5min
  accepted_in_kind_change:
    <<: *changed
    title: The injection of the accepted real-time legs that provide their losses
  accepted_right_change:
    <<: *changed
    title: The MW that accepted real-time legs send between the ends of a CTR
    by: [customer, right]

determinants:
  leg_is_listed:
    title: Whether a leg's resource, and the customers of both, are on their lists that day
    source: &points RTO West 1.3
    formula: exists(leg.customer.kind) and exists(leg.resource.customer.kind)
  leg_fits:
    title: Whether a leg is within its resource's capacity, with the day-ahead legs that it adds to
    source: *points
    formula: >
      leg.mw + (abs(accepted_legs at leg.customer at leg.resource) where leg.market == "real_time" and leg.mw > 0)
      <= min(capacity_or_unlimited at leg.resource, unlimited)
  leg_injects:
    title: Whether a leg is at a generator
    source: *points
    formula: leg.resource.kind == "generator"
  leg_injection:
    title: What a leg injects
    source: *points
    formula: leg.mw * direction at leg.resource
  leg_is_in_kind:
    title: Whether a leg injects losses as well
    source: &request RTO West 4.2.1
    formula: leg_injects and leg.losses == "in_kind"
  is_live_leg:
    title: Whether a leg is for the hour, and is listed
    source: *points
    formula: occurs(leg, per hour) and leg_is_listed
  leg_fits_its_right:
    title: Whether a leg names no right, or its own customer's CTR at the proper end
    source: *request
    formula: >
      not exists(leg.right)
      or (exists(leg.right.kind) and leg.right.kind == "CTR" and leg.right.customer == leg.customer
          and if(leg_injects, leg.right.source_node, leg.right.sink_node) == leg.resource.node)
  right_has_capacity:
    title: Whether a leg names no right, or one whose MW for the hour are on record
    source: *request
    formula: not exists(leg.right) or exists(right_capacity at leg.right)
  right_balances:
    title: Whether the legs of its bundle that name a leg's right inject what they withdraw
    source: *request
    formula: >
      not exists(leg.right)
      or sum(leg_injection where is_live_leg and exists(leg.right.kind), by [leg.customer, leg.bundle, leg.market, leg.right])
         at leg.customer at leg.bundle at leg.market at leg.right == 0
  losses_agree:
    title: Whether a leg pays its losses in money only if its whole bundle does
    source: *request
    formula: >
      leg.losses == "in_kind"
      or sum(1 where is_live_leg and leg.losses == "in_kind", by [leg.customer, leg.bundle, leg.market])
         at leg.customer at leg.bundle at leg.market == 0
  leg_can_flow:
    title: Whether a leg starts on the hour, is in the network, and passes the checks of both markets
    source: *points
    formula: >
      leg_is_listed and leg.interval_start == start_of(hour, leg.interval_start) and is_connected at leg.resource
      and leg_fits and leg_fits_its_right and right_has_capacity and right_balances and losses_agree

  # Day-ahead
  is_day_ahead_leg:
    title: Whether a leg is for the hour, in the day-ahead market
    source: *points
    formula: occurs(leg, per hour) and leg.market == "day_ahead"
  bundle_is_sound:
    title: Whether a bundle balances, and all its legs pass their checks
    source: *points
    formula: >
      sum(leg_injection where is_day_ahead_leg and leg_is_listed, by [leg.customer, leg.bundle]) == 0
      and sum(1 where is_day_ahead_leg and exists(leg.customer.kind) and not (leg.mw >= 0 and leg_can_flow),
              by [leg.customer, leg.bundle]) == 0
  is_sound_leg:
    title: Whether a leg is part of such a bundle
    source: *points
    formula: is_day_ahead_leg and leg_is_listed and bundle_is_sound at leg.customer at leg.bundle
  submitted_legs:
    title: The MW of sound legs at a resource
    source: *points
    formula: sum(leg.mw where is_sound_leg, by leg.resource)
  submitted_leg_losses:
    title: The losses that they inject there
    source: *request
    formula: loss_factor * sum(leg.mw where is_sound_leg and leg_is_in_kind, by leg.resource)
  da_leg_losses:
    title: The losses that a customer's accepted legs inject at a generator
    source: *request
    formula: loss_factor * accepted_in_kind

  # Changes
  is_real_time_leg:
    title: Whether a leg is a change for the hour
    source: &changes RTO West 1.3.1 and 4.2.1
    formula: occurs(leg, per hour) and leg.market == "real_time"
  leg_cut:
    title: The MW that a leg takes away, below zero
    source: *changes
    formula: min(0, leg.mw) where is_real_time_leg and leg_is_listed
  in_kind_left:
    title: What remains of a customer's day-ahead legs that inject their losses at a generator, after all its cuts
    source: *changes
    formula: accepted_in_kind + sum(leg_cut where leg_cut < 0 and leg_is_in_kind, by [leg.customer, leg.resource])
  others_left:
    title: What remains of a customer's other day-ahead legs at a resource, after all its cuts
    source: *changes
    formula: direction * accepted_legs + sum(leg_cut where leg_cut < 0, by [leg.customer, leg.resource]) - in_kind_left
  left_on_right:
    title: What remains of a customer's day-ahead legs on a CTR, after all its cuts
    source: *changes
    formula: accepted_right_use + sum(leg_cut where leg_cut < 0 and leg_injects and exists(leg.right.kind), by [leg.customer, leg.right])
  left_off_rights:
    title: What remains of its day-ahead legs at a resource that name no CTR, after all its cuts
    source: *changes
    formula: >
      direction * (accepted_legs - accepted_on_rights)
      + sum(leg_cut where leg_cut < 0 and not exists(leg.right), by [leg.customer, leg.resource])
  cut_fits:
    title: Whether a leg cuts nothing, or no more than there is with the same right and kind of losses
    source: *changes
    formula: >
      leg.mw >= 0
      or (if(leg_is_in_kind, in_kind_left at leg.customer at leg.resource, others_left at leg.customer at leg.resource) >= 0
          and if(exists(leg.right), left_on_right at leg.customer at leg.right, left_off_rights at leg.customer at leg.resource) >= 0)
  bundle_change_is_sound:
    title: Whether a bundle of changes balances, and all its legs pass their checks
    source: *changes
    formula: >
      sum(leg_injection where is_real_time_leg and leg_is_listed, by [leg.customer, leg.bundle]) == 0
      and sum(1 where is_real_time_leg and exists(leg.customer.kind) and not (leg_can_flow and cut_fits),
              by [leg.customer, leg.bundle]) == 0
  is_sound_leg_change:
    title: Whether a leg is part of such a bundle
    source: *changes
    formula: is_real_time_leg and leg_is_listed and bundle_change_is_sound at leg.customer at leg.bundle
  asked_legs:
    title: What sound changes to legs would add to a resource's injection
    source: *changes
    formula: sum(leg_injection where is_sound_leg_change, by leg.resource)
  asked_leg_losses:
    title: The losses that they would inject there
    source: *changes
    formula: loss_factor * sum(leg.mw where is_sound_leg_change and leg_is_in_kind, by leg.resource)
  dispatched_share:
    title: The share of an hour that was dispatched here in real time, or all of it if none was
    source: *changes
    visible: public
    formula: if(any(exists(ex_ante_energy_price), per hour), mean(if(exists(ex_ante_energy_price), 1, 0), per hour), 1)
  leg_change:
    title: The injection of a customer's accepted changes to legs. One that any interval accepted stands for its whole hour.
    source: *changes
    formula: mean(accepted_leg_change, per hour) / dispatched_share
  in_kind_change:
    title: The part of a customer's accepted changes to legs that provides its losses
    source: *changes
    formula: mean(accepted_in_kind_change, per hour) / dispatched_share
  right_change:
    title: What a customer's accepted changes to legs add to its use of a CTR
    source: *changes
    formula: mean(accepted_right_change, per hour) / dispatched_share
  rt_leg_losses:
    title: The losses that a customer's accepted changes inject at a generator
    source: *changes
    formula: loss_factor * in_kind_change

assertions:
  leg_changes_were_cleared:
    title: Legs for real time count only once accepted, so an hour that has any must be dispatched in real time
    source: *points
    when: any(is_real_time_leg)
    holds: any(exists(ex_ante_energy_price) or any(exists(accepted_leg_change)), per hour)
  legs_were_cleared:
    title: Legs count only once a market has accepted them, so a day that has any must be dispatched
    source: *points
    when: any(occurs(leg, per hour))
    holds: was_cleared or any(exists(accepted_legs))

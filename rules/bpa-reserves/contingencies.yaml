# The energy that reserves deliver after a generator's contingency, and its price.
lists:
  contingencies:
    title: Reported losses of generation
    description: The protocol `contingency` records them, or they can be imported.
    id: contingency
    event_time: time
    lasts: 2 h
    attributes:
      resource: {refers_to: resource}
      time: {type: time}
      mw: {unit: MW, title: The generation lost}
      customer: {refers_to: customer, optional: yes, title: Who may see the row}
  index_seasons:
    title: The months in which a posted index is used in place of energy_index
    id: season
    attributes:
      index: {refers_to: index}
      first_month: {type: number}
      last_month: {type: number, title: It may be in the next year}

dimensions:
  index: {title: A published energy index}

inputs:
  capacity_lost:
    title: Generation lost, in the hour in which a contingency begins
    description: This and contingency_minute are the plain form of a row of contingencies.
    unit: MW
    by: [resource]
    every: hour
    only_for: &generators resource.kind == "generator"
  contingency_minute:
    title: The minute of that hour, from 0 to 59, in which it begins
    by: [resource]
    every: hour
    only_for: *generators
  generation_meter:
    title: Net metered output. With no row, energy is worked out from the capacity lost.
    unit: MWh
    by: [resource]
    every: hour
    only_for: *generators
    fed_by: [PutMeter, {kind: MeterFile, sign: reversed}]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  station_control_error:
    title: Actual generation less a variable schedule. An hour with any row is settled by it.
    unit: MW
    by: [resource]
    every: 10s
    sampled: yes
    only_for: *generators
  supplied_energy:
    title: What suppliers delivered for a resource's contingency, where that was more than it needed
    unit: MWh
    by: [resource]
    every: hour
    missing: zero
    only_for: *generators
  energy_index:
    title: The Powerdex Mid-Columbia hourly energy index
    source: BPA Operating Reserves H
    unit: USD/MWh
    every: hour
    visible: public
  index_price:
    title: An index that is posted for a season
    unit: USD/MWh
    by: [index]
    every: hour
    visible: public

meters:
  generation_meter:
    title: Generators
    source: BPA Operating Reserves B.6.a
    rulings: meter_ruling
    senders: may_submit at resource.customer

parameters:
  last_minute_of_one_hour:
    title: A contingency in a later minute covers the next hour too
    source: &covered BPA Operating Reserves B.6.e
    value: 30

determinants:
  plain_begins:
    title: Whether a contingency in the plain form begins in the hour
    source: *covered
    formula: exists(capacity_lost) or exists(contingency_minute)
  plain_runs_on:
    title: Whether one from the hour before covers this hour
    source: *covered
    formula: offset(plain_begins and contingency_minute > last_minute_of_one_hour, -1 h)
  reported_minute:
    title: The minute of its hour in which a reported contingency begins
    source: *covered
    formula: (start_of(1min, contingency.time) - start_of(hour, contingency.time)) / 1 min
  reported_share:
    title: The part of the hour that a reported contingency covers
    source: *covered
    formula: >
      if(occurs(contingency, per hour), (60 - reported_minute) / 60,
         1 where reported_minute > last_minute_of_one_hour and end_of(hour, contingency.time) == start_of(hour))
  covered_share:
    title: The part of the hour from a resource's first contingency on
    source: *covered
    visible: owner
    formula: >
      max(if(plain_runs_on, 1, (60 - contingency_minute) / 60 where plain_begins),
          if(any(reported_share > 0, by contingency.resource), max(reported_share, by contingency.resource), 0))
  in_contingency:
    title: Whether a contingency of the resource covers the hour
    source: *covered
    visible: owner
    formula: plain_begins or plain_runs_on or any(reported_share > 0, by contingency.resource)

  unmetered_energy:
    title: The capacity lost, for the part of the hour that each contingency covers
    source: BPA Operating Reserves B.6.c
    visible: owner
    formula: >
      energy((capacity_lost * (60 - contingency_minute) / 60 where plain_begins)
             + (offset(capacity_lost, -1 h) where plain_runs_on)
             + sum(contingency.mw * reported_share where reported_share > 0, by contingency.resource))
  control_error_energy:
    title: The shortfall against a variable schedule, from the contingency's minute on
    source: BPA Operating Reserves B.6.b
    formula: -sum(energy(station_control_error) where end_of(hour) - start_of(10s) <= covered_share * 1 h, per hour)
  energy_needed:
    title: What a resource fell short by
    source: BPA Operating Reserves B.6.a to B.6.d.i
    formula: >
      max(0, if(any(exists(station_control_error), per hour), control_error_energy,
                if(exists(generation_meter), energy(generation_schedule) - generation_meter, unmetered_energy)))
  contingency_energy:
    title: The energy that a resource is charged for
    source: BPA Operating Reserves B.6.d.ii
    unit: MWh
    formula: max(energy_needed, supplied_energy) where in_contingency
  delivered_energy:
    title: A supplier's delivery of reserve energy
    source: BPA Operating Reserves C.20
    unit: MWh
    visible: owner
    formula: sum(contingency_energy) * allocation_ratio

  in_season:
    title: Whether the day is in a season
    source: &indices BPA Operating Reserves B.6.g
    every: day
    formula: >
      if(season.first_month <= season.last_month,
         season.first_month <= month_number() and month_number() <= season.last_month,
         season.first_month <= month_number() or month_number() <= season.last_month)
  contingency_price:
    title: The season's index, or energy_index if no season covers the day
    source: *indices
    visible: public
    formula: if(any(in_season), sum(index_price at season.index where in_season), energy_index)

assertions:
  minute_is_in_the_hour:
    title: contingency_minute is a whole number from 0 to 59
    source: *covered
    when: exists(contingency_minute)
    holds: contingency_minute >= 0 and contingency_minute <= 59 and contingency_minute == round(contingency_minute, to 1)
  loss_is_not_negative:
    title: capacity_lost is not below zero
    source: &loss BPA Operating Reserves A.9.a.v
    when: exists(capacity_lost)
    holds: capacity_lost >= 0
  contingency_is_a_loss:
    title: A contingency is a generator's, and has MW above zero
    source: *loss
    holds: contingency.mw > 0 and contingency.resource.kind == "generator"
  given_in_one_form:
    title: No contingency is also given as capacity_lost, with the same minute and MW
    source: *loss
    when: occurs(contingency, per hour) and exists(capacity_lost at contingency.resource)
    holds: capacity_lost at contingency.resource != contingency.mw or contingency_minute at contingency.resource != reported_minute
  supplied_for_a_contingency:
    title: Energy is supplied only in an hour that a contingency covers
    source: BPA Operating Reserves B.6.d.ii
    when: supplied_energy != 0
    holds: in_contingency
  seasons_are_months:
    title: A season's months are from 1 to 12
    source: *indices
    holds: min(season.first_month, season.last_month) >= 1 and max(season.first_month, season.last_month) <= 12
  one_index:
    title: No two seasons cover one day
    source: *indices
    holds: count(in_season) <= 1
  energy_is_passed_on:
    title: Suppliers are credited what generators are charged
    source: BPA Operating Reserves B.6.g
    holds: sum(amount("OR-ENERGY", "OR-CREDIT")) == 0

reports:
  contingencies:
    title: Contingency energy, and how it was found
    source: BPA Operating Reserves B.6
    by: [resource]
    every: hour
    where: in_contingency
    columns:
      method: >
        if(any(exists(station_control_error), per hour), "control error",
           if(exists(generation_meter), "meter", "capacity lost"))
      needed: energy_needed
      charged: contingency_energy
  deliveries:
    title: Each supplier's reserve energy
    source: &notice BPA Operating Reserves E.8
    by: [customer]
    every: hour
    where: delivered_energy != 0
    columns: {ratio: allocation_ratio, delivered: delivered_energy}

watches:
  reserve_energy:
    title: Reserve energy that you delivered
    source: *notice
    by: [customer]
    every: hour
    where: any(in_contingency) and customer != default_provider and carried_requirement != 0
    send: PutMeter
    quantity: delivered_energy

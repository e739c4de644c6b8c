# Contingency reserve: its deployment, minute by minute, until balancing resources take over.
lists:
  deployments:
    title: Events that call on contingency reserve
    id: deployment
    event_time: time
    lasts: 24 h
    attributes:
      kind: {one_of: [outage, sharing, obligation]}
      time: {type: time}
      ends: {type: time, title: When the energy is no longer needed}
      mw: {unit: MW}
      restored: {type: time, optional: yes, title: When balancing resources took over from the reserve}
      resource: {refers_to: resource, optional: yes, title: "The unit that was lost, which is not deployed"}
      member: {refers_to: member, optional: yes, title: The member that asked for help}

inputs:
  deployment_limit:
    title: The most that transmission lets a region deploy. With no row there is no limit.
    unit: MW
    by: [region]
    every: hour
    visible: public
  energy_offer_price:
    title: A resource's price for more energy
    unit: USD/MWh
    by: [resource]
    every: hour
    sent_by: owner
    sent_between: [-10000 USD/MWh, 10000 USD/MWh]
    sent_until: start_of(hour)
  recorded_contingency_energy:
    title: Contingency energy as the operator recorded it. In an hour with any row, none is computed.
    unit: MWh
    by: [resource]
    every: hour
    missing: zero
  real_time_requirement:
    title: Reserve that real-time conditions call for. With no row it is the day-ahead requirement.
    unit: MW
    by: [region, product]
    every: hour
    visible: public

parameters:
  restoration_time:
    title: How soon after an event contingency reserve must be restored
    source: &deployment Grid West Module 3b, Reserve Deployment 4.3
    value: 60 min
  contingency_pricing:
    title: Contingency energy is paid the higher of the imbalance price and its offer, or that price plus a premium
    source: *deployment
    one_of: [higher_of_offer, premium]
    value: higher_of_offer
  contingency_premium:
    title: The premium on contingency energy, when contingency_pricing is premium
    source: Grid West Module 3b, Reserve Deployment 4.3, which sets no amount
    value: 10 USD/MWh
    placeholder: yes

determinants:
  contingency_award:
    title: Spinning and non-spinning reserve awarded
    source: *deployment
    formula: sum(reserve_award where product != "regulation", over product)
  reserve_needed:
    title: The requirement in real time
    source: &monitoring Grid West Module 3b, Reserve Deployment 4.1
    formula: if(exists(real_time_requirement), real_time_requirement, reserve_requirement)
  contingency_needed:
    title: The spinning and non-spinning requirements together
    source: *monitoring
    formula: sum(reserve_needed where product != "regulation", over product)

  hour_has_deployment:
    title: Whether any event touches the hour
    source: *deployment
    visible: public
    formula: any(deployment.time < end_of(hour) and deployment.ends > start_of(hour))
  under_way:
    title: Whether an event is under way as the minute starts
    source: *deployment
    formula: deployment.time <= start_of(1min) and start_of(1min) < deployment.ends
  handover:
    title: When balancing resources take over an event, as recorded or else at the deadline
    source: *deployment
    formula: if(exists(deployment.restored), deployment.restored, deployment.time + restoration_time)
  on_reserve:
    title: Whether an event is still the reserve's to carry
    source: *deployment
    formula: under_way and start_of(1min) < handover
  handed_over:
    title: The MW of events that balancing resources are due to have taken over
    source: *deployment
    formula: sum(deployment.mw where under_way and not on_reserve)
  unrestored:
    title: What stays on the reserve because balancing offers, after the area's other need, cannot take it over
    source: *deployment
    visible: operator
    formula: min(handed_over, max(0, handed_over + recorded_need - sum(usable_offer))) where handed_over > 0
  contingency_call:
    title: What the area's own contingency reserve is to deliver
    source: *deployment
    visible: public
    formula: sum(deployment.mw where on_reserve) - sum(help_received) + unrestored

  is_lost:
    title: Whether a resource is the unit that was lost in an event under way
    source: *deployment
    visible: owner
    formula: hour_has_deployment and any(under_way where exists(deployment.resource), by deployment.resource)
  available_award:
    title: A resource's contingency award, unless it is the unit that was lost
    source: *deployment
    visible: owner
    formula: contingency_award where not is_lost
  reachable:
    title: How far a resource can have ramped, by the minute's end, since the first event began
    source: &limits Grid West Module 3b, Reserve Deployment 4.3 and 9.0
    visible: owner
    formula: >
      if(exists(resource.ramp_rate),
         min(available_award, resource.ramp_rate * (end_of(1min) - min(deployment.time where under_way))),
         available_award)
  reachable_in_region:
    title: What a resource can deliver, within its ramp and its part of the region's limit
    source: *limits
    formula: >
      if(exists(deployment_limit) at resource.region,
         pro_rata(deployment_limit, contingency_award, into reachable, by resource.region),
         reachable)
  first_share:
    title: A resource's share of the call, in proportion to its award. What one cannot give goes to the others.
    source: *limits
    formula: pro_rata(contingency_call, contingency_award, into reachable_in_region) where contingency_call > 0
  latest_start:
    title: When the latest event that is under way began
    source: *limits
    formula: max(deployment.time where under_way)
  reachable_again:
    title: How far a resource can have ramped from where it stood when the latest event began
    source: *limits
    visible: owner
    formula: >
      if(exists(resource.ramp_rate),
         min(reachable, as_of(first_share, latest_start - 1 s) + resource.ramp_rate * (end_of(1min) - latest_start)),
         reachable)
  second_share:
    title: A resource's share of the call while events overlap
    source: *limits
    formula: >
      pro_rata(contingency_call, contingency_award,
               into if(exists(deployment_limit) at resource.region,
                       pro_rata(deployment_limit, contingency_award, into reachable_again, by resource.region),
                       reachable_again))
  contingency_instruction:
    title: Contingency reserve deployed
    source: *deployment
    unit: MW
    visible: owner
    formula: >
      round(if(count(under_way) > 1, second_share, first_share), to 0.001 MW)
      where hour_has_deployment and contingency_award > 0 and contingency_call > 0
  contingency_energy:
    title: Energy from contingency reserve
    source: *deployment
    visible: owner
    formula: >
      if(any(exists(recorded_contingency_energy)), recorded_contingency_energy,
         sum(energy(contingency_instruction), per hour) where hour_has_deployment and contingency_award > 0)
  contingency_energy_price:
    title: What contingency energy is paid. A resource that named no price for energy gets the imbalance price.
    source: *deployment
    formula: >
      if(contingency_pricing == "premium",
         imbalance_price at resource.node + contingency_premium,
         max(imbalance_price at resource.node, energy_offer_price otherwise imbalance_price at resource.node))

assertions:
  events_are_whole:
    title: An event has MW above zero, and ends after it starts and within a day
    source: *deployment
    holds: deployment.mw > 0 and deployment.time < deployment.ends and deployment.ends <= deployment.time + 24 h
  restored_after_the_event:
    title: Reserve is not restored before its event starts
    source: *deployment
    when: exists(deployment.restored)
    holds: deployment.restored >= deployment.time
  help_names_its_member:
    title: A request for help names the member that asked, and no other event does
    source: Grid West Module 3b, Reserve Sharing 5.0
    holds: (deployment.kind == "sharing") == exists(deployment.member)

reports:
  contingency:
    title: Contingency reserve deployed
    source: *deployment
    by: [resource]
    every: 1min
    where: contingency_instruction > 0
    columns:
      area_call: contingency_call
      award: contingency_award
      instruction: contingency_instruction

# The balancing stack, and each resource's deviation from what it was to do.
inputs:
  balancing_need:
    title: Energy that the area needs from the stack, negative for less
    description: An hour with any row needs all of its intervals.
    unit: MW
    every: 5min
    visible: public
  balancing_offer:
    title: More output offered, at the resource's energy_offer_price
    unit: MW
    by: [resource]
    every: hour
    missing: zero
    only_for: resource.kind == "generator"
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_until: start_of(hour)
  decrement_offer:
    title: Less output offered
    unit: MW
    by: [resource]
    every: hour
    missing: zero
    only_for: resource.kind == "generator"
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_until: start_of(hour)
  decrement_price:
    title: What a resource will pay to give less
    unit: USD/MWh
    by: [resource]
    every: hour
    sent_by: owner
    sent_between: [-10000 USD/MWh, 10000 USD/MWh]
    sent_until: start_of(hour)

parameters:
  dead_band_share:
    title: The dead band, as a share of the schedule
    source: &open Grid West Module 3c, Settlement & Invoicing, Appendix A, which gives no figure
    value: 1.5%
    placeholder: yes
  least_dead_band:
    title: The least dead band
    source: *open
    value: 2 MW
    placeholder: yes
  penalty_rate:
    title: The penalty on deviation beyond the dead band, as a share of the imbalance price
    source: *open
    value: 10%
    placeholder: yes

determinants:
  excess_contingency:
    title: Contingency reserve that a region holds beyond its requirement
    source: &excess Grid West Module 3b, Reserve Deployment 4.4
    formula: max(0, sum(contingency_award, by resource.region) - contingency_needed)
  excess_within_limit:
    title: A region's excess contingency reserve, within its deployment limit
    source: *excess
    formula: if(exists(deployment_limit), min(excess_contingency, deployment_limit), excess_contingency)
  excess_spinning:
    title: Spinning reserve that a region holds beyond its requirement
    source: *excess
    formula: max(0, (sum(reserve_award, by [resource.region, product]) - reserve_needed) at product = "spinning")
  lendable:
    title: A generator's award that is not for contingencies only, if it has named a price for energy
    source: *excess
    formula: >
      max(0, reserve_award - contingency_only_award) where resource.kind == "generator" and exists(energy_offer_price)
  excess_offer:
    title: A resource's part of the excess reserve, the cheapest first, leaving enough reserve spinning
    source: *excess
    visible: owner
    formula: >
      waterfall(excess_within_limit,
                into lendable at product = "non_spinning"
                     + waterfall(excess_spinning, into lendable at product = "spinning",
                                 order energy_offer_price, by resource.region),
                order energy_offer_price, by resource.region)
      where contingency_award > 0 and exists(energy_offer_price)

  need_is_recorded:
    title: Whether the hour has a balancing need on record
    source: &stack Grid West Module 3b, Reserve Deployment 4.2 to 4.4
    formula: any(exists(balancing_need), per hour)
  stack_is_running:
    title: Whether the stack is needed in the hour
    source: *stack
    formula: need_is_recorded or hour_has_deployment
  recorded_need:
    title: The balancing need on record, or zero in an hour with none
    source: *stack
    formula: balancing_need where need_is_recorded
  can_balance:
    title: Whether a resource can follow the stack, as a unit that was lost cannot
    source: *stack
    visible: owner
    formula: not (hour_has_deployment and any(is_lost, per 5min))
  usable_offer:
    title: A resource's balancing offer, unless it is a unit that was lost
    source: *stack
    formula: balancing_offer where balancing_offer > 0 and can_balance
  stack_need:
    title: The recorded balancing need, plus the energy that restores contingency reserve
    source: *stack
    visible: public
    formula: recorded_need + mean(handed_over - unrestored, per 5min)
  stack_room:
    title: What a resource has in the stack. Excess reserve is left out during an event.
    source: *excess
    visible: owner
    formula: usable_offer + (excess_offer where not any(any(under_way), per 5min))
  stack_instruction:
    title: Balancing energy in merit order
    source: *stack
    unit: MW
    visible: owner
    formula: >
      (waterfall(stack_need, into stack_room, order energy_offer_price) where stack_need > 0)
      - (waterfall(-stack_need, into (decrement_offer where can_balance), order -decrement_price) where stack_need < 0)
  excess_in_use:
    title: The part of an instruction that comes from excess reserve
    source: *excess
    formula: max(0, stack_instruction - balancing_offer) where stack_is_running
  balancing_energy:
    title: Instructed energy as recorded, or from the stack in an hour with no such row
    source: *stack
    visible: owner
    formula: >
      if(any(exists(instructed_energy)), instructed_energy,
         sum(energy(stack_instruction), per hour) where stack_is_running)

  resource_schedule:
    title: The schedules that end at a load, or start at a generator
    source: &matrix Grid West Module 3c, Settlement & Invoicing, Appendix A
    formula: energy(if(resource.kind == "load", scheduled_load, scheduled_output))
  deployed_energy:
    title: Energy from regulation and contingency reserve, which is no deviation
    source: Grid West Module 3b, Reserve Deployment 4.2 and 4.3
    formula: regulation_energy + contingency_energy
  shortfall:
    title: Energy that a resource took, or did not give. An outside resource's is its own control area's to settle.
    source: *matrix
    unit: MWh
    formula: >
      deployed_energy
      + if(resource.kind == "load", load_meter - resource_schedule,
           resource_schedule + balancing_energy - generation_meter)
      where not resource.outside
  dead_band:
    title: The deviation that carries no penalty
    source: *matrix
    formula: max(dead_band_share * resource_schedule, energy(least_dead_band))

reports:
  stack:
    title: The balancing stack
    source: *stack
    by: [resource]
    every: 5min
    where: stack_is_running and stack_instruction != 0
    columns:
      area_need: stack_need
      offer_price: if(stack_instruction > 0, energy_offer_price, decrement_price)
      instruction: stack_instruction
      from_excess_reserve: excess_in_use

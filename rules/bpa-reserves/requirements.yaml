# Each customer's reserve requirement, and who carries it.
lists:
  suspensions:
    title: Times in which a supplier may not supply
    description: The protocol `suspension` records them.
    id: suspension
    attributes:
      customer: {refers_to: customer}
      begins: {type: time}
      ends: {type: time}

inputs:
  load_schedule:
    title: Transmission schedules to a load
    unit: MW
    by: [resource]
    every: hour
    only_for: resource.kind == "load"
    fed_by: PutSchedule
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_until: start_of(hour)
  generation_schedule:
    title: Transmission schedules from a generator, or its generation estimate
    unit: MW
    by: [resource]
    every: hour
    only_for: resource.kind == "generator"
    fed_by: PutSchedule
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_until: start_of(hour)
  requirements_service:
    title: Requirements service from BPA's generators
    unit: MW
    by: [customer]
    every: hour
    missing: zero
  internal_generation:
    title: On-line generation behind a customer's meter
    unit: MW
    by: [customer]
    every: hour
    missing: zero
  ems_out_of_service:
    title: 1 in an hour in which a supplier's energy management system is out of service
    by: [customer]
    every: hour
    missing: zero

parameters:
  load_rate:
    title: Reserve for each MW of load
    source: &standard BPA Operating Reserves C.19, after WECC BAL-002-WECC-2
    value: 3%
  generation_rate:
    title: Reserve for each MW of generation
    source: *standard
    value: 3%
  spinning_share:
    title: The part of the requirement that must be spinning
    source: WECC BAL-002-WECC-2, which BPA Operating Reserves C.8 applies
    value: 50%
  spinning_rate:
    title: The price of spinning reserve from BPA
    source: &rates BPA's ancillary services rate schedule, which the paper does not give
    value: 11.40 USD/MWh
    placeholder: yes
  supplemental_rate:
    title: The price of supplemental reserve from BPA
    source: *rates
    value: 10.45 USD/MWh
    placeholder: yes

determinants:
  customer_load:
    title: A customer's scheduled load and requirements service
    source: &basis BPA Operating Reserves C.16
    formula: sum(load_schedule where not resource.outside, by resource.customer) + requirements_service
  customer_generation:
    title: A customer's scheduled and internal generation
    source: *basis
    formula: sum(generation_schedule where not resource.outside, by resource.customer) + internal_generation
  requirement:
    title: A customer's operating reserve requirement
    source: BPA Operating Reserves C.16, C.19 and C.25
    formula: load_rate * customer_load + generation_rate * customer_generation where not customer.independent
  spinning_requirement:
    title: The spinning half
    source: &halves BPA Operating Reserves C.1
    formula: requirement * spinning_share
  supplemental_requirement:
    title: The supplemental half
    source: *halves
    formula: requirement * (1 - spinning_share)

  is_suspended:
    title: Whether a supplier is suspended as the hour begins
    source: BPA Operating Reserves C.12 and C.15
    visible: public
    formula: any(suspension.begins <= start_of(hour) and start_of(hour) < suspension.ends, by suspension.customer)
  can_supply:
    title: Whether a supplier other than BPA can supply in the hour
    source: &fallback BPA Operating Reserves B.3.b, B.3.c.vii and D.6.g
    visible: public
    formula: customer != default_provider and not is_suspended and ems_out_of_service == 0
  supplies_spinning:
    title: Whether it can supply spinning reserve. One with no approval on record is taken to have one.
    source: *fallback
    visible: public
    formula: can_supply and (offers_spinning or not has_approvals)
  supplies_supplemental:
    title: Whether it can supply supplemental reserve. One with no approval on record is taken to have one.
    source: *fallback
    visible: public
    formula: can_supply and (offers_supplemental or not has_approvals)
  spinning_from_bpa:
    title: The spinning reserve that BPA supplies to a customer
    source: *fallback
    formula: spinning_requirement where not supplies_spinning at customer.spinning_supplier
  supplemental_from_bpa:
    title: The supplemental reserve that BPA supplies to a customer
    source: *fallback
    formula: supplemental_requirement where not supplies_supplemental at customer.supplemental_supplier
  carried_requirement:
    title: The halves that a supplier carries for the customers that chose it
    source: BPA Operating Reserves A.8 and C.17
    visible: owner
    formula: >
      (sum(spinning_requirement, by customer.spinning_supplier) where supplies_spinning)
      + (sum(supplemental_requirement, by customer.supplemental_supplier) where supplies_supplemental)
      + (sum(spinning_from_bpa + supplemental_from_bpa) where customer == default_provider)
  area_requirement:
    title: The control area's requirement
    source: &ratio BPA Operating Reserves C.18
    formula: sum(requirement)
  allocation_ratio:
    title: A supplier's part of the area's requirement
    source: *ratio
    formula: carried_requirement / area_requirement where carried_requirement != 0

methods:
  direct:
    title: Direct
    source: BPA Operating Reserves B.1 and B.5
    direct: yes
  allocation:
    title: By allocation ratio
    source: BPA Operating Reserves C.20
    weight: carried_requirement

assertions:
  default_provider_is_listed:
    title: The default provider is on the list of customers
    source: BPA Operating Reserves B.3.b
    holds: any(customer == default_provider)
  requirement_is_not_negative:
    title: No customer's requirement is below zero
    source: *basis
    holds: requirement >= 0

reports:
  requirements:
    title: Each customer's requirement, and how much of it BPA supplies
    source: BPA Operating Reserves E.1
    by: [customer]
    every: hour
    where: requirement != 0
    columns:
      requirement: requirement
      spinning_supplier: customer.spinning_supplier
      supplemental_supplier: customer.supplemental_supplier
      spinning_from_bpa: spinning_from_bpa
      supplemental_from_bpa: supplemental_from_bpa
  allocation:
    title: What each supplier carries
    source: BPA Operating Reserves E.1 and E.2
    by: [customer]
    every: hour
    where: carried_requirement != 0
    columns: {carried: carried_requirement, area: area_requirement, ratio: allocation_ratio}

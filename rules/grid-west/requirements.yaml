# How much reserve the area needs, and each customer's part in that, from the day-ahead schedules.
parameters:
  regulation_share:
    title: Regulation, as a share of scheduled load
    source: Grid West Module 3b, Reserve Market 4.2, which leaves the percentage open
    value: 1.5%
    placeholder: yes
  hydro_and_wind_rate:
    title: Contingency reserve for load that hydro or wind carries
    source: &table Grid West Module 3b, Reserve Market, Table 4.2
    value: 5%
  thermal_rate:
    title: Contingency reserve for load that any other fuel carries
    source: *table
    value: 7%
  spinning_share:
    title: The part of contingency reserve that must be spinning
    source: *table
    value: 50%
  exempt_from_largest_contingency:
    title: Reserve sharing exempts the area from covering its most severe single contingency
    source: Grid West Module 3b, Reserve Market, Table 4.2, footnote 7
    value: yes

inputs:
  reserve_requirement:
    title: Reserve to be bought. A row overrides Table 4.2.
    unit: MW
    by: [region, product]
    every: hour
    fallback: standard_requirement
    visible: public
  largest_contingency:
    title: The most severe single contingency. Without a row, it is the largest generator's schedule.
    unit: MW
    every: hour
    fallback: max(scheduled_output)
    visible: operator
  on_demand_obligation:
    title: Reserve that a customer has sold on ten minutes' notice
    unit: MW
    by: [customer, region]
    every: hour
    missing: zero
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_until: start_of(hour)

determinants:
  from_inside:
    title: Whether a schedule starts in the control area
    source: &kinds Grid West Module 3b, Reserve Market, Table 4.4
    visible: owner
    formula: exists(schedule.source) and not schedule.source.outside
  to_inside:
    title: Whether a schedule ends in the control area
    source: *kinds
    visible: owner
    formula: exists(schedule.sink) and not schedule.sink.outside
  source_rate:
    title: The contingency rate of a schedule's source
    source: *table
    formula: if(schedule.source.fuel in ["hydro", "wind"], hydro_and_wind_rate, thermal_rate)

  scheduled_load:
    title: The schedules that end at a resource
    source: *kinds
    visible: owner
    formula: sum(scheduled_energy where to_inside, by schedule.sink)
  scheduled_output:
    title: The schedules that start at a resource
    source: *kinds
    visible: owner
    formula: sum(scheduled_energy where from_inside, by schedule.source)
  served_from_inside:
    title: A load's schedules from inside the control area
    source: *kinds
    visible: owner
    formula: sum(scheduled_energy where to_inside and from_inside, by schedule.sink)
  internal_reserve:
    title: Contingency reserve for a load's schedules from inside, each at its source's rate
    source: *table
    visible: owner
    formula: sum(scheduled_energy * source_rate where to_inside and from_inside, by schedule.sink)
  interruptible_imports:
    title: A load's imports that are not firm
    source: *table
    visible: owner
    formula: sum(scheduled_energy where to_inside and not from_inside and not schedule.firm, by schedule.sink)
  export_reserve:
    title: A customer's firm exports, each at its source's rate, in the source's region
    source: Grid West Module 3b, Reserve Market, Table 4.2, footnote 6
    visible: owner
    formula: >
      sum(scheduled_energy * source_rate where from_inside and not to_inside and schedule.firm,
          by [schedule.customer, schedule.source.region])

  load_responsibility_reserve:
    title: Contingency reserve for a customer's loads and firm exports
    source: *table
    formula: sum(internal_reserve, by [resource.customer, resource.region]) + export_reserve
  customer_load:
    title: A customer's scheduled load
    source: *table
    formula: sum(scheduled_load, by [resource.customer, resource.region])
  contingency_top_up:
    title: What the largest contingency adds to the area's contingency reserve
    source: *table
    visible: public
    formula: max(0, largest_contingency - sum(load_responsibility_reserve)) where not exempt_from_largest_contingency
  contingency_part:
    title: A customer's part of contingency reserve. Any top-up goes by scheduled load.
    source: *table
    formula: >
      load_responsibility_reserve
      + (contingency_top_up * customer_load / sum(customer_load) where contingency_top_up > 0)
  standard_obligation:
    title: A customer's part of each requirement
    source: *table
    formula: >
      if(product == "regulation", regulation_share * customer_load,
      if(product == "spinning", spinning_share * contingency_part,
         (1 - spinning_share) * contingency_part
         + sum(interruptible_imports, by [resource.customer, resource.region]) + on_demand_obligation))
  standard_requirement:
    title: The requirement that follows from the schedules
    source: *table
    visible: public
    formula: sum(standard_obligation, over customer)
  reserve_obligation:
    title: A customer's share of the reserve that is to be bought
    source: Grid West Module 3b, Reserve Market 4.4 and 4.5
    visible: owner
    by: [customer, region, product]
    formula: reserve_requirement * standard_obligation / standard_requirement where standard_obligation > 0

reports:
  requirements:
    title: Reserve requirements
    source: *table
    by: [region, product]
    every: hour
    columns: {requirement: reserve_requirement}
  obligations:
    title: Each customer's reserve obligation
    source: *kinds
    by: [customer, region, product]
    every: hour
    where: reserve_obligation > 0
    columns: {obligation: reserve_obligation}

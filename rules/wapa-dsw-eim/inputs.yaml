parameters:
  final_submission_lead:
    title: How long before the hour its base schedules close
    source: DSW EIM business practice, Operations Overview - Forecasting & Transmission Operations
    value: &closes 57 min
  fifteen_minute_run_lead:
    title: How long before a quarter hour the fifteen-minute market takes the tags for it
    source: DSW EIM business practice, Direct Allocation - Interchange Imbalance, which gives no time
    value: &market_runs 37.5 min
    placeholder: yes

inputs:
  # Meters

  load_meter:
    title: Metered load
    unit: MWh
    by: [resource]
    every: hour
    only_for: resource.kind == "load"
    fed_by: [PutMeter, MeterFile]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]

  generation_meter:
    title: Net metered output
    unit: MWh
    by: [resource]
    every: 5min
    only_for: resource.kind == "generator"
    required_for: non_participating_generator
    coarser: spread
    fed_by: &output [PutMeter, {kind: MeterFile, sign: reversed}]
    sent_by: owner
    sent_between: [-2000 MWh, 2000 MWh]

  site_meter:
    title: Net metered output of a unit or site that counts toward generators by share
    unit: MWh
    by: [meter_point]
    every: 5min
    only_for: meter_point.kind == "generation"
    coarser: spread
    fed_by: *output
    sent_by: owner
    sent_between: [-2000 MWh, 2000 MWh]

  # Base schedules

  load_base_schedule:
    title: The whole area's load base schedule
    unit: MW
    every: hour
    visible: public

  submitted_load_base_schedule:
    title: A load's own base schedule
    description: Read only while loads_submit_base_schedules is yes.
    unit: MW
    by: [resource]
    every: hour
    only_for: resource.kind == "load"
    fed_by: PutSchedule
    closes: *closes
    sent_by: owner
    sent_between: [-20000 MW, 20000 MW]

  generation_base_schedule:
    title: A generator's base schedule
    unit: MW
    by: [resource]
    every: hour
    only_for: resource.kind == "generator"
    required_for: non_participating_generator
    fed_by: PutSchedule
    closes: *closes
    sent_by: owner
    sent_between: [-20000 MW, 20000 MW]

  # Tags

  tag_base:
    title: The tag's profile at 57 minutes before the hour
    unit: MW
    by: [tag]
    every: hour
    missing: zero
    fed_by: &tags
      - kind: ETag
        ramps: {hour: 20 min, 15min: 10 min}  # usual in the West; the business practice gives none
    closes: *closes

  tag_fmm:
    title: The tag's profile at each fifteen-minute market run
    unit: MW
    by: [tag]
    every: 15min
    missing: zero
    must_arrive: {along_with: tag_base}
    fed_by: *tags
    closes: *market_runs

  tag_final:
    title: The tag's final, after-the-fact profile
    unit: MW
    by: [tag]
    every: 5min
    missing: zero
    must_arrive: {along_with: tag_base}
    fed_by: *tags

  # A tag may step or ramp inside an interval. These two keep that from being billed as a change.

  tag_base_shape:
    title: How far the base profile in a quarter hour is from its mean for the hour
    unit: MW
    by: [tag]
    every: 15min
    missing: zero
    fed_by: {kind: ETag, shape_of: tag_base}

  tag_fmm_shape:
    title: How far the fifteen-minute profile in five minutes is from its mean for the quarter hour
    unit: MW
    by: [tag]
    every: 5min
    missing: zero
    fed_by: {kind: ETag, shape_of: tag_fmm}

  # Prices

  fmm_price:
    title: Fifteen-minute market price
    unit: USD/MWh
    by: [node]
    every: 15min
    fed_by: PRC_RTPD_LMP
    visible: public

  rtd_price:
    title: Real-time dispatch price
    unit: USD/MWh
    by: [node]
    every: 5min
    fed_by: PRC_INTVL_LMP
    visible: public

  lap_price:
    title: Load aggregation point price
    unit: USD/MWh
    by: [node]
    every: hour
    fallback: mean(rtd_price, per hour)
    fed_by: PRC_RTM_LAP
    visible: public

  # The market operator's bill

  operator_charge:
    title: The market operator's bill to the balancing authority
    description: An amount for a longer period is stamped at any interval inside it.
    unit: USD
    by: [charge_code]
    every: 5min
    missing: zero
    replaces: [charge_code]
    must_arrive: {runs: [final, resettlement]}
    visible: public

  assigned_charge:
    title: A billed amount that staff have traced to one customer
    unit: USD
    by: [charge_code, customer]
    every: day
    missing: zero
    only_for: charge_code in ["701", "1591"]

  # Projects

  project_share:
    title: A project's weight in the charges that are not passed to customers
    by: [customer]
    every: none
    missing: zero
    only_for: customer.kind == "project"

  reserved_capacity:
    title: Transmission capacity that a customer has reserved on a project
    unit: kW
    by: [customer, project]
    every: month
    missing: zero
    only_for: project.kind == "project"

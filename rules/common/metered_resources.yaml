# Makes meters of load_meter, generation_meter and site_meter. It needs meters.yaml, meter_checks.yaml and
# meter_points.yaml, and a determinant generation_between_neighbours, such as that of hourly_meters.yaml.
meters:
  load_meter:
    title: Loads and load zones
    source: Grid West Module 3c, Settlement Metering 5.3
    due: meter_data_due
    rulings: meter_ruling
    senders: may_submit at resource.customer
    computed_for: resource.kind == "load" and has_meter_points
    formula: zone_load
    estimate: &estimate
      line_up_to: longest_straight_line
      like_days: like_day_count
      within: like_day_search
      alike_in: business_days
  generation_meter:
    title: Generators
    source: Grid West Module 3c, Settlement Metering 5.2
    due: meter_data_due
    rulings: meter_ruling
    # A generator's own reading overrides its shares, so only one who may submit their meters may submit it.
    senders: >
      may_submit at resource.customer
      and all(may_submit_site at meter_share.meter_point, by [meter_share.resource, sender])
    computed_for: resource.kind == "generator" and has_meter_points
    formula: site_output
    estimate: *estimate
  site_meter:
    title: Units and sites
    source: Grid West Module 3c, Settlement Metering 5.2.1 and 5.2.2
    due: meter_data_due
    rulings: meter_ruling
    senders: may_submit_site
    estimate: *estimate

meter_checks:
  generation_spike:
    title: Spike
    source: Grid West Module 3c, Settlement Metering 4.0, which leaves validation and estimation to later design
    meter: generation_meter
    when: >
      abs(power(generation_meter - generation_between_neighbours))
      > max(least_spike, spike_share * abs(power(generation_between_neighbours)))

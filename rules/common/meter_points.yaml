# Meters that are not one resource's own: sites, jointly owned units, load buses and ties. Both lists may be empty.
# The tariff declares site_meter itself, since it chooses how often generation is read.
lists:
  meter_points:
    title: Meters that count toward resources by share
    id: meter_point
    alias: account_code
    attributes:
      customer: {refers_to: customer, title: Who answers for its data}
      kind: {one_of: [generation, load, interchange]}
      capacity: {unit: MW, optional: yes}
      account_code: {type: text, optional: yes}
  meter_shares:
    title: The share of a meter point that counts toward a resource
    id: meter_share
    attributes:
      meter_point: {refers_to: meter_point}
      resource: {refers_to: resource}
      share: {unit: "%", default: 100%}
      customer: {refers_to: customer, optional: yes, title: Who may see this share's energy in explanations}

inputs:
  bus_meter:
    title: Metered load at a bus
    unit: MWh
    by: [meter_point]
    every: hour
    only_for: meter_point.kind == "load"
    fed_by: [PutMeter, MeterFile]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  interchange_meter:
    title: Net actual interchange at a tie, positive out of the zone
    unit: MWh
    by: [meter_point]
    every: hour
    only_for: meter_point.kind == "interchange"
    fed_by: PutMeter
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]

meters:
  bus_meter:
    title: Load buses
    source: &zones Grid West Module 3c, Settlement Metering 5.3.1 and 5.4
    due: meter_data_due
    rulings: meter_ruling
    senders: may_submit at meter_point.customer
    estimate: &estimate
      {line_up_to: longest_straight_line, like_days: like_day_count, within: like_day_search, alike_in: business_days}
  interchange_meter:
    title: Ties
    source: *zones
    due: meter_data_due
    rulings: meter_ruling
    senders: may_submit at meter_point.customer
    estimate: *estimate

parameters:
  zone_tolerance:
    title: How far a zone's load may differ from its generation less net interchange, as losses make it
    source: &open Grid West Module 3c, Settlement Metering 4.0, which leaves validation and estimation to later design
    value: 5%
    placeholder: yes

determinants:
  has_meter_points:
    title: Whether a resource has a share of any meter point
    source: &sites Grid West Module 3c, Settlement Metering 5.2.1 and 5.2.2
    formula: any(exists(meter_share.share), by meter_share.resource)
  is_ownership:
    title: Whether a share is an owner's, and not a zone's count of the generation inside it
    source: *sites
    formula: meter_share.resource.kind == "generator"
  site_output:
    title: A generator's shares of units and sites
    visible: owner
    source: *sites
    formula: sum(meter_share.share * site_meter at meter_share.meter_point, by meter_share.resource)
  boundary_load:
    title: A zone's generation less its net interchange
    visible: owner
    source: *zones
    formula: >
      sum(meter_share.share * (site_meter - interchange_meter) at meter_share.meter_point, by meter_share.resource)
  zone_load:
    title: The sum of a zone's buses if it has any, or else its boundary load
    visible: owner
    source: *zones
    formula: >
      if(any(meter_share.meter_point.kind == "load", by meter_share.resource),
         sum(meter_share.share * bus_meter at meter_share.meter_point, by meter_share.resource),
         boundary_load)
  owners_have_agents:
    title: Whether any owner of a unit has named an agent
    source: *sites
    formula: any(is_ownership and has_metering_agent at meter_share.resource.customer, by meter_share.meter_point)
  is_owners_agent:
    title: Whether every owner of a unit has named the sender
    source: *sites
    formula: >
      all(not is_ownership or is_metering_agent at meter_share.resource.customer, by [meter_share.meter_point, sender])
  is_jointly_owned:
    title: Whether a unit has an owner other than the customer that answers for its meter
    source: *sites
    formula: >
      any(is_ownership and meter_share.resource.customer != meter_share.meter_point.customer,
          by meter_share.meter_point)
  may_submit_site:
    title: Whether the sender may submit a unit's or site's meter data
    source: *sites
    formula: if(is_jointly_owned and owners_have_agents, is_owners_agent, may_submit at meter_point.customer)

meter_checks:
  negative_bus_load:
    title: Negative load
    source: *open
    meter: bus_meter
    when: bus_meter < 0
    reject: yes
  bus_above_capacity:
    title: Above capacity
    source: *open
    meter: bus_meter
    when: power(bus_meter) > meter_point.capacity * (1 + capacity_tolerance)
  site_above_capacity:
    title: Above capacity
    source: *open
    meter: site_meter
    when: power(site_meter) > meter_point.capacity * (1 + capacity_tolerance)
  tie_above_capacity:
    title: Above capacity
    source: *open
    meter: interchange_meter
    when: abs(power(interchange_meter)) > meter_point.capacity * (1 + capacity_tolerance)
  zone_out_of_balance:
    title: Differs from generation less net interchange
    source: *zones
    meter: load_meter
    when: >
      any(meter_share.meter_point.kind == "interchange", by meter_share.resource)
      and abs(load_meter - boundary_load) > zone_tolerance * abs(boundary_load)
  owners_disagree:
    title: The owners have not named the same agent
    source: *sites
    meter: site_meter
    when: is_jointly_owned and owners_have_agents and not any(is_owners_agent, over sender)

assertions:
  meter_points_shared_out:
    title: The shares of a unit, site or bus total 100%
    source: *sites
    when: meter_point.kind != "interchange"
    holds: >
      sum(meter_share.share where is_ownership or meter_share.meter_point.kind == "load", by meter_share.meter_point)
      == 100%
  generators_own_generation:
    title: A generator has shares of generation meters only
    source: *sites
    when: is_ownership
    holds: meter_share.meter_point.kind == "generation"

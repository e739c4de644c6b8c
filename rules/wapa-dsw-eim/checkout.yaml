# Tie-line checkout: the two sides of a tie must agree on each hour's flow. Nothing here is billed.
inputs:
  neighbor_interchange:
    title: Net actual interchange at a tie as the other side reports it, positive out of that side
    unit: MWh
    by: [meter_point]
    every: hour
    only_for: meter_point.kind == "interchange"

parameters:
  tie_tolerance:
    title: How far the two sides of a tie may differ in an hour
    source: &checkout Operating practice; the DSW EIM business practice gives no figure
    value: 1 MWh
    placeholder: yes

reports:
  tie_checkout:
    title: Hours in which the two sides of a tie disagree, or one has no figure
    source: *checkout
    by: [meter_point]
    every: hour
    where: >
      meter_point.kind == "interchange"
      and (not exists(interchange_meter) or not exists(neighbor_interchange)
           or abs(interchange_meter + neighbor_interchange) > tie_tolerance)
    columns:
      ours: interchange_meter
      theirs: neighbor_interchange
      difference: interchange_meter + neighbor_interchange
    optional: [ours, theirs, difference]

# Reserve sharing with the other members of the power pool.
lists:
  sharing_members:
    title: The other members of the reserve sharing group
    id: member
    attributes:
      customer: {refers_to: customer, title: The account that is billed}
      tier: {refers_to: sharing_tier}
      node: {refers_to: node, title: Where its energy enters or leaves the area}
      settles: {one_of: [money, in_kind], default: money}

dimensions:
  sharing_tier:
    title: The order in which members help
    members: [1, 2, 3, 4, 5, 6, 7, 8, 9]

inputs:
  sharing_reserve:
    title: The reserve that a member carries for the group
    unit: MW
    by: [member]
    every: hour
  transfer_limit:
    title: The most that can be brought from a member. With no row there is no limit.
    unit: MW
    by: [member]
    every: hour
  sharing_obligation:
    title: What the area must cover before it asks for help. With no row it is its contingency requirement.
    unit: MW
    every: hour
    visible: public
  peak_index:
    title: The day's Mid-Columbia index for firm energy in peak hours
    unit: USD/MWh
    every: day
    visible: public
  off_peak_index:
    title: The day's Mid-Columbia index for firm energy in other hours
    unit: USD/MWh
    every: day
    visible: public
  returned_energy:
    title: Energy returned in kind, positive from the area to the member
    unit: MWh
    by: [member]
    every: hour
    missing: zero
    only_for: member.settles == "in_kind"
  opening_energy_account:
    title: What a member owed in kind as the year began, which is the closing balance of the year before
    unit: MWh
    by: [member]
    every: year
    only_for: member.settles == "in_kind"

determinants:
  help_needed:
    title: Outages beyond the area's own obligation
    source: &roles Grid West Module 3b, Reserve Sharing 5.0
    visible: public
    formula: >
      max(0, sum(deployment.mw where on_reserve and deployment.kind == "outage")
             - if(exists(sharing_obligation), sharing_obligation, sum(contingency_needed)))
      where any(on_reserve and deployment.kind == "outage")
  help_available:
    title: A member's reserve, within its transfer limit
    source: &tiers Grid West Module 3b, Reserve Sharing 4.0
    formula: if(exists(transfer_limit), min(sharing_reserve, transfer_limit), sharing_reserve)
  help_from_tier:
    title: What each tier gives, once those before it are used up
    source: *tiers
    formula: waterfall(help_needed, into sum(help_available, by member.tier), order sharing_tier)
  help_received:
    title: A member's part of its tier's help, in proportion to its reserve
    source: *tiers
    unit: MW
    visible: owner
    formula: >
      round(pro_rata(help_from_tier, sharing_reserve, into help_available, by member.tier), to 0.001 MW)
      where help_needed > 0
  help_given:
    title: Help that a member asked of the area
    source: *roles
    visible: owner
    formula: sum(deployment.mw where deployment.kind == "sharing" and under_way, by deployment.member)
  shared_energy:
    title: Energy given to a member, less energy received from it
    source: &settlement Grid West Module 3b, Reserve Sharing 3.0 and 4.0
    unit: MWh
    formula: sum(energy(help_given - help_received), per hour) where hour_has_deployment
  sharing_index:
    title: The index at which shared energy is settled
    source: *settlement
    formula: if(during(peak), peak_index, off_peak_index)
  energy_account:
    title: What a member owes in kind at the day's end
    source: *settlement
    unit: MWh
    formula: hold(opening_energy_account) + to_date(sum(shared_energy + returned_energy, per day), per year)

reports:
  sharing:
    title: Help given and received
    source: *tiers
    by: [member]
    every: 1min
    where: hour_has_deployment and (help_given > 0 or help_received > 0)
    columns: {tier: member.tier, given: help_given, received: help_received}
  energy_accounts:
    title: Accounts of energy to be returned in kind, positive when the member owes
    source: *settlement
    by: [member]
    every: day
    where: member.settles == "in_kind"
    columns: {shared: shared_energy, returned: returned_energy, balance: energy_account}

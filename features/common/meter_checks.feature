Feature: Checks on meters, and who may submit their data
  These rules are common to the tariffs, so the scenarios bring them into a blank one with hourly meters.

  Background:
    Given a blank tariff on 2024-06-03
    And the tariff includes "rules/common/meters.yaml" and "rules/common/meter_checks.yaml"
    And the tariff includes "rules/common/meter_points.yaml" and "protocols/common/timeline.yaml"
    And the rules:
      """
      lists:
        resources:
          title: Loads and generators
          id: resource
          attributes:
            customer: {refers_to: customer}
            kind: {one_of: [load, generator]}
            capacity: {unit: MW, optional: yes}
      inputs:
        load_meter: {title: Load, unit: MWh, by: resource, every: hour, only_for: resource.kind == "load"}
        generation_meter: {title: Output, unit: MWh, by: resource, every: hour, only_for: resource.kind != "load"}
        site_meter: {title: Site output, unit: MWh, by: meter_point, every: hour, only_for: meter_point.kind == "generation"}
      meters:
        load_meter:
          title: Loads
          source: This scenario
          estimate:
            {line_up_to: longest_straight_line, like_days: like_day_count, within: like_day_search, alike_in: business_days}
        generation_meter: {title: Generators, source: This scenario}
        site_meter: {title: Sites, source: This scenario}
      """
    And the list "resources" has:
      | resource | customer | kind      | capacity |
      | LOAD_1   | C01      | load      | 200 MW   |
      | GEN_1    | C01      | generator | 100 MW   |
      | GEN_2    | C02      | generator |          |

  Scenario: A reading may be 5% above capacity, and no more
    Given the inputs:
      | input            | for    | when              | value     |
      | load_meter       | LOAD_1 | in hour ending 10 | 210 MWh   |
      | load_meter       | LOAD_1 | in hour ending 14 | 210.1 MWh |
      | generation_meter | GEN_1  | in hour ending 10 | 105 MWh   |
      | generation_meter | GEN_1  | in hour ending 14 | 105.1 MWh |
    And unstated inputs are missing
    Then the checks on "load_meter" find:
      | check               | for    | at    | finding |
      | load_above_capacity | LOAD_1 | 13:00 | flagged |
    And the checks on "generation_meter" find:
      | check                     | for   | at    | finding |
      | generation_above_capacity | GEN_1 | 13:00 | flagged |

  Scenario Outline: A spike stands out from its neighbours by more than half, and by more than 10 MW
    Given the inputs:
      | input      | for    | when                     | value     |
      | load_meter | LOAD_1 | in hours ending 12 to 20 | <usual>   |
      | load_meter | LOAD_1 | in hour ending 14        | <allowed> |
      | load_meter | LOAD_1 | in hour ending 18        | <spike>   |
    Then the checks on "load_meter" find:
      | check      | for    | at    | finding |
      | load_spike | LOAD_1 | 17:00 | flagged |

    Examples:
      | usual   | allowed | spike   |
      | 100 MWh | 150 MWh | 151 MWh |
      | 100 MWh | 50 MWh  | 49 MWh  |
      | 4 MWh   | 14 MWh  | 15 MWh  |

  # June 3 is a Monday. The three nearest business days with readings average 40 MWh.
  Scenario: A gap of two hours is filled by a straight line, and a longer one by the mean of three like days
    Given unstated inputs are missing
    And the inputs:
      | input      | for    | when                                   | value   |
      | load_meter | LOAD_1 | in hours ending 1 to 9                 | 100 MWh |
      | load_meter | LOAD_1 | in hours ending 12 to 17               | 130 MWh |
      | load_meter | LOAD_1 | in hours ending 21 to 24               | 130 MWh |
      | load_meter | LOAD_1 | in hours ending 18 to 20 on 2024-06-02 | 5 MWh   |
      | load_meter | LOAD_1 | in hours ending 18 to 20 on 2024-05-31 | 20 MWh  |
      | load_meter | LOAD_1 | in hours ending 18 to 20 on 2024-05-30 | 40 MWh  |
      | load_meter | LOAD_1 | in hours ending 18 to 20 on 2024-05-29 | 60 MWh  |
      | load_meter | LOAD_1 | in hours ending 18 to 20 on 2024-05-28 | 150 MWh |
    Then the values are:
      | formula    | for    | when                     | value   |
      | load_meter | LOAD_1 | in hour ending 10        | 110 MWh |
      | load_meter | LOAD_1 | in hour ending 11        | 120 MWh |
      | load_meter | LOAD_1 | in hours ending 18 to 20 | 40 MWh  |

  Scenario: A customer that names an agent shuts out every other sender
    Given the list "metering_agents" has:
      | designation | customer | agent |
      | 1           | C01      | ACME  |
      | 2           | C03      | OTHER |
    Then the values are:
      | formula    | for        | value |
      | may_submit | C01, ACME  | yes   |
      | may_submit | C01, OTHER | no    |
      | may_submit | C02, OTHER | yes   |

  Rule: A unit with two owners lies in a zone with one bus and one tie

    Background:
      Given the list "meter_points" has:
        | meter_point | customer | kind        | capacity |
        | UNIT        | C01      | generation  | 200 MW   |
        | BUS         | C01      | load        | 100 MW   |
        | TIE         | C01      | interchange | 60 MW    |
      And the list "meter_shares" has:
        | meter_share | meter_point | resource | share |
        | 1           | UNIT        | GEN_1    | 60%   |
        | 2           | UNIT        | GEN_2    | 40%   |
        | 3           | UNIT        | LOAD_1   | 100%  |
        | 4           | BUS         | LOAD_1   | 100%  |
        | 5           | TIE         | LOAD_1   | 100%  |

    Scenario: Each meter point is held to its own capacity, and a tie in both directions
      Given in hour ending 14:
        | input             | for  | value   |
        | site_meter        | UNIT | 211 MWh |
        | bus_meter         | BUS  | 106 MWh |
        | interchange_meter | TIE  | -64 MWh |
      Then the checks on "site_meter" find:
        | check               | for  | at    | finding |
        | site_above_capacity | UNIT | 13:00 | flagged |
      And the checks on "bus_meter" find:
        | check              | for | at    | finding |
        | bus_above_capacity | BUS | 13:00 | flagged |
      And the checks on "interchange_meter" find:
        | check              | for | at    | finding |
        | tie_above_capacity | TIE | 13:00 | flagged |

    Scenario: The owners have their shares of the unit, and the zone has the load at its bus
      Given in hour ending 14:
        | input      | for  | value   |
        | site_meter | UNIT | 150 MWh |
        | bus_meter  | BUS  | 98 MWh  |
      Then the values are:
        | formula     | for    | when              | value  |
        | site_output | GEN_1  | in hour ending 14 | 90 MWh |
        | site_output | GEN_2  | in hour ending 14 | 60 MWh |
        | zone_load   | LOAD_1 | in hour ending 14 | 98 MWh |

    # 150 MWh is made and 50 MWh leaves, so the load should be within 5 MWh of 100.
    Scenario: A zone's load must match its generation less its net interchange
      Given the inputs:
        | input             | for    | when                     | value   |
        | site_meter        | UNIT   | in hours ending 14 to 15 | 150 MWh |
        | interchange_meter | TIE    | in hours ending 14 to 15 | 50 MWh  |
        | load_meter        | LOAD_1 | in hour ending 14        | 95 MWh  |
        | load_meter        | LOAD_1 | in hour ending 15        | 94 MWh  |
      Then the checks on "load_meter" find:
        | check               | for    | at    | finding |
        | zone_out_of_balance | LOAD_1 | 14:00 | flagged |

    Scenario: Owners that name one agent let it submit the unit's data
      Given the list "metering_agents" has:
        | designation | customer | agent |
        | 1           | C01      | ACME  |
        | 2           | C02      | ACME  |
      And in hour ending 14:
        | input      | for  | value   |
        | site_meter | UNIT | 150 MWh |
      Then the value of "may_submit_site" for "UNIT, ACME" is yes
      And the checks on "site_meter" find nothing

    Scenario: Owners that name different agents let neither submit it
      Given the list "metering_agents" has:
        | designation | customer | agent |
        | 1           | C01      | ACME  |
        | 2           | C02      | OTHER |
      And in hour ending 14:
        | input      | for  | value   |
        | site_meter | UNIT | 150 MWh |
      Then the value of "may_submit_site" for "UNIT, ACME" is no
      And the checks on "site_meter" find:
        | check           | for  | at    | finding |
        | owners_disagree | UNIT | 13:00 | flagged |

    Scenario: Shares that leave part of a unit to nobody stop the run
      Given the list "meter_shares" has:
        | meter_share | share |
        | 2           | 30%   |
      When the day is settled
      Then the run is refused with "The shares of a unit, site or bus total 100%"

    Scenario: A generator cannot own a share of a tie
      Given the list "meter_shares" has:
        | meter_share | resource |
        | 5           | GEN_1    |
      When the day is settled
      Then the run is refused with "A generator has shares of generation meters only"

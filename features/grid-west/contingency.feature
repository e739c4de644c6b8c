Feature: Contingency reserve
  Section numbers are those of Module 3b's Reserve Deployment paper. The area holds 100 MW: 60 on HYDRO_1 (C01), 30 on
  GAS_1 (C02) and 10 on the interruptible LOAD_1 (C03). At 13:10, COAL_1 loses 50 MW for half an hour.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "resources" has:
      | resource | customer | kind      | node | region |
      | COAL_1   | C04      | generator | HUB  | WEST   |
      | PEAKER   | C04      | generator | HUB  | WEST   |
    And in hours ending 14 to 15:
      | input               | for                  | value   |
      | reserve_requirement | WEST, spinning       | 50 MW   |
      | reserve_requirement | WEST, non_spinning   | 50 MW   |
      | reserve_award       | HYDRO_1, spinning    | 60 MW   |
      | reserve_award       | GAS_1, spinning      | 10 MW   |
      | reserve_award       | GAS_1, non_spinning  | 20 MW   |
      | reserve_award       | LOAD_1, non_spinning | 10 MW   |
      | imbalance_price     | HUB                  | $40/MWh |
    And the list "deployments" has:
      | deployment | kind   | time  | ends  | mw | resource |
      | TRIP       | outage | 13:10 | 13:40 | 50 | COAL_1   |

  Rule: Reserve is deployed in proportion to awards, as far as ramps and transmission allow (4.3 and 9.0)

    Scenario: Half of the reserve is needed, so each resource gives half of its award
      Then the report "contingency" from 13:09 until 13:11 shows:
        | interval_start | resource | award | instruction |
        | 13:10          | HYDRO_1  | 60 MW | 30 MW       |
        | 13:10          | GAS_1    | 30 MW | 15 MW       |
        | 13:10          | LOAD_1   | 10 MW | 5 MW        |
      And the value of "contingency_instruction" for "HYDRO_1" at 13:40 is 0 MW
      And the value of "contingency_energy" for "HYDRO_1" is 15 MWh

    # HYDRO_1 gives 6, 12, 18 and 24 MW, and then 30 MW for 26 minutes: 840 MW-minutes in all.
    Scenario: The others make up for a resource that is still ramping
      Given the list "resources" has:
        | resource | ramp_rate |
        | HYDRO_1  | 6 MW/min  |
      Then the report "contingency" from 13:10 until 13:12 shows:
        | interval_start | resource | instruction |
        | 13:10          | HYDRO_1  | 6 MW        |
        | 13:10          | GAS_1    | 30 MW       |
        | 13:10          | LOAD_1   | 10 MW       |
        | 13:11          | HYDRO_1  | 12 MW       |
        | 13:11          | GAS_1    | 28.5 MW     |
        | 13:11          | LOAD_1   | 9.5 MW      |
      And the report "uncovered" shows:
        | interval_start | contingency |
        | 13:10          | 4 MW        |
      And the value of "contingency_energy" for "HYDRO_1" is 14 MWh

    # The 50 MW that is already deployed leaves HYDRO_1 at 30 MW. The calls add up to 90 MW, of which its share is 54.
    Scenario: Sold reserve is called during the outage, and the ramp goes on from where it stood
      Given the list "resources" has:
        | resource | ramp_rate |
        | HYDRO_1  | 6 MW/min  |
      And the list "deployments" has:
        | deployment | kind       | time  | ends  | mw |
        | SOLD       | obligation | 13:20 | 13:30 | 40 |
      Then the values are:
        | formula                 | for     | when                   | value |
        | contingency_instruction | HYDRO_1 | at 13:20               | 36 MW |
        | contingency_instruction | HYDRO_1 | from 13:23 until 13:30 | 54 MW |
        | contingency_instruction | HYDRO_1 | from 13:30 until 13:40 | 30 MW |

    Scenario: A region behind a constraint gives no more than its limit
      Given the list "resources" has:
        | resource | region |
        | GAS_1    | EAST   |
        | LOAD_1   | EAST   |
      And in hour ending 14:
        | input            | for  | value |
        | deployment_limit | EAST | 8 MW  |
      Then the report "contingency" at 13:10 shows:
        | resource | instruction |
        | HYDRO_1  | 42 MW       |
        | GAS_1    | 6 MW        |
        | LOAD_1   | 2 MW        |

    Scenario: An event that began yesterday is carried into today
      Given the list "deployments" has:
        | deployment | time             | ends  |
        | TRIP       | 2025-06-02 23:50 | 00:12 |
      And in hour ending 1:
        | input         | for               | value |
        | reserve_award | HYDRO_1, spinning | 60 MW |
      Then the value of "contingency_energy" for "HYDRO_1" is 10 MWh

    Scenario: An event that ends before it starts stops the run
      Given the list "deployments" has:
        | deployment | ends  |
        | TRIP       | 13:00 |
      When the day is settled
      Then the run is refused with "ends after it starts"

  Rule: Deployed energy has two pricing options, and is no deviation (4.3)
    The half hour takes 15 MWh from HYDRO_1, 7.5 MWh from GAS_1 and 2.5 MWh from LOAD_1.

    Background:
      Given in hour ending 14:
        | input              | for     | value   |
        | energy_offer_price | HYDRO_1 | $25/MWh |
        | energy_offer_price | GAS_1   | $70/MWh |

    Scenario: Option 1 pays the higher of the imbalance price and the offer
      Given the list "schedules" has:
        | schedule   | customer | source  | sink   | firm |
        | FROM_HYDRO | C03      | HYDRO_1 | LOAD_1 | yes  |
      And in hour ending 14:
        | input            | for        | value    |
        | scheduled_energy | FROM_HYDRO | 100 MW   |
        | generation_meter | HYDRO_1    | 115 MWh  |
        | generation_meter | GAS_1      | 7.5 MWh  |
        | load_meter       | LOAD_1     | 97.5 MWh |
      When charge types "CONT-ENERGY", "RTE-CHG" and "RTE-PEN" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C01      | CONT-ENERGY | -$600.00 |
        | C02      | CONT-ENERGY | -$525.00 |
        | C03      | CONT-ENERGY | -$100.00 |

    # The premium is the placeholder $10.
    Scenario: Option 2 pays the imbalance price and a premium, whatever was offered
      Given the parameter "contingency_pricing" is premium
      When charge type "CONT-ENERGY" is settled
      Then the amounts are:
        | customer | amount   |
        | C01      | -$750.00 |
        | C02      | -$375.00 |
        | C03      | -$125.00 |

    Scenario: The operator's own record replaces the computed energy for everybody
      Given in hour ending 14:
        | input                       | for   | value  |
        | recorded_contingency_energy | GAS_1 | 20 MWh |
      When charge type "CONT-ENERGY" is settled
      Then the amounts are:
        | customer | amount     |
        | C02      | -$1,400.00 |

  Rule: Balancing resources restore the reserve within 60 minutes (4.3)

    Background:
      Given the list "deployments" has:
        | deployment | ends  |
        | TRIP       | 14:40 |
      And in hours ending 14 to 15:
        | input              | for    | value   |
        | balancing_offer    | PEAKER | 80 MW   |
        | energy_offer_price | PEAKER | $55/MWh |

    # In hour ending 15, the reserve carries 50 MW for 10 minutes and PEAKER for 30.
    Scenario: The balancing stack takes over in the sixtieth minute at the latest
      Then the report "restoration" shows:
        | deployment | due   | handover | still_on_reserve | in_time |
        | TRIP       | 14:10 | 14:10    | 0 MW             | yes     |
      And the values are:
        | formula            | for     | when              | value  |
        | contingency_energy | HYDRO_1 | in hour ending 15 | 5 MWh  |
        | balancing_energy   | PEAKER  | in hour ending 15 | 25 MWh |
        | minutes_short      | WEST    | in hour ending 14 | 50     |
        | minutes_short      | WEST    | in hour ending 15 | 10     |

    Scenario Outline: A handover on record is in time up to 60 minutes, and late after that
      Given the list "deployments" has:
        | deployment | restored   |
        | TRIP       | <restored> |
      Then the report "restoration" shows:
        | handover   | still_on_reserve | in_time   |
        | <restored> | <left>           | <in time> |
      And the value of "contingency_energy" for "HYDRO_1" is <energy>

      Examples:
        | restored | left  | in time | energy   |
        | 13:32    | 0 MW  | yes     | 11 MWh   |
        | 14:11    | 50 MW | no      | 30.5 MWh |

    # The area's other need takes 50 MW of PEAKER's 80, and the lost unit's own offer is of no use.
    Scenario: What balancing offers cannot take over stays on the reserve
      Given in hour ending 15:
        | input              | for    | value   |
        | balancing_need     |        | 50 MW   |
        | balancing_offer    | COAL_1 | 100 MW  |
        | energy_offer_price | COAL_1 | $20/MWh |
      Then the report "restoration" shows:
        | deployment | still_on_reserve | in_time |
        | TRIP       | 20 MW            | no      |
      And the report "stack" at 14:10 shows:
        | resource | instruction |
        | PEAKER   | 80 MW       |
      And the value of "contingency_instruction" for "HYDRO_1" from 14:10 until 14:40 is 12 MW

  Rule: Reserve is monitored against the requirement in real time (4.1)

    Scenario: The area is short while reserve is deployed, and when real-time conditions call for more
      Given in hour ending 15:
        | input                 | for               | value |
        | real_time_requirement | WEST, spinning    | 55 MW |
        | real_time_requirement | WEST, regulation  | 8 MW  |
        | reserve_award         | GAS_1, regulation | 6 MW  |
      Then the report "monitoring" in hours ending 14 to 15 shows:
        | interval_start | regulation_needed | regulation_held | contingency_needed | contingency_left | minutes_short |
        | 13:00          | 0 MW              | 0 MW            | 100 MW             | 50 MW            | 30            |
        | 14:00          | 8 MW              | 6 MW            | 105 MW             | 100 MW           | 60            |

    # GAS_1's 30 MW goes with it, and 35 MW of the other 70 is deployed.
    Scenario: A unit that is lost gives nothing, and its reserve is no longer held
      Given the list "deployments" has:
        | deployment | mw | resource |
        | TRIP       | 35 | GAS_1    |
      Then the report "contingency" at 13:10 shows:
        | resource | instruction |
        | HYDRO_1  | 30 MW       |
        | LOAD_1   | 5 MW        |
      And the report "monitoring" in hours ending 14 to 15 shows:
        | interval_start | spinning_needed | spinning_held | contingency_left |
        | 13:00          | 50 MW           | 60 MW         | 35 MW            |
        | 14:00          | 50 MW           | 70 MW         | 100 MW           |

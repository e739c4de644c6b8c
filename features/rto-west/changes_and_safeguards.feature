Feature: Changes in real time, prices of hubs and zones, and records that stop a run

  Background:
    Given the tariff "rto-west" on 2025-06-03

  Rule: Real time settles at $30 at A, $36 at B and $40 at C

    Background:
      Given in hour ending 14:
        | input    | for | value   |
        | rt_price | A   | $30/MWh |
        | rt_price | B   | $36/MWh |
        | rt_price | C   | $40/MWh |

    Scenario: A generator that is moved down buys the energy back (3.8.3)
      Given from 13:00 until 13:30:
        | input        | for   | value |
        | rt_decrement | GEN_A | 20 MW |
      When charge type "REDISPATCH-CHG" is settled
      Then "C01" is charged $300.00

    # 50 MWh go from $30 to $40, and the losses are 2% of them at the only load's price.
    Scenario: Legs that are accepted in real time pay the spread, and their losses (4.2.1 and 4.3)
      Given in hour ending 14:
        | input               | for         | value  |
        | accepted_leg_change | C03, GEN_A  | 50 MW  |
        | accepted_leg_change | C03, LOAD_C | -50 MW |
        | load_meter          | LOAD_C      | 50 MWh |
        | loss_factor         |             | 2%     |
      When charge types "TUC-RT" and "LOSS-CHG" are settled
      Then the amounts are:
        | customer | charge type | amount  |
        | C03      | TUC-RT      | $500.00 |
        | C03      | LOSS-CHG    | $40.00  |

    Scenario: A hub's price has fixed weights
      Given the list "hub_weights" has:
        | hub_weight | hub | node | weight |
        | 1          | MID | A    | 3      |
        | 2          | MID | C    | 1      |
      Then the value of "rt_hub_price" for "MID" in hour ending 14 is $32.50/MWh

    Scenario: A zone's price is weighted by what its loads really took
      Given the list "resources" has:
        | resource | zone |
        | LOAD_B   | ALL  |
        | LOAD_C   | ALL  |
      And in hour ending 14:
        | input            | for    | value  |
        | scheduled_energy | A_TO_C | 100 MW |
        | scheduled_energy | B_TO_B | 100 MW |
        | actual_output    | LOAD_B | 50 MW  |
        | actual_output    | LOAD_C | 150 MW |
      Then the values are:
        | formula           | for | when              | value   |
        | total_da_load     |     | in hour ending 14 | 200 MW  |
        | has_da_zone_price | ALL | in hour ending 14 | yes     |
        | has_da_zone_price | ALL | in hour ending 15 | no      |
        | has_rt_zone_price | ALL | in hour ending 14 | yes     |
        | rt_zone_price     | ALL | in hour ending 14 | $39/MWh |

  Rule: Bids and reserves

    Scenario: A generator can come down to its minimum, less the regulation that it holds
      Given the list "resources" has:
        | resource | minimum |
        | GEN_A    | 40 MW   |
      And in hour ending 14:
        | input            | for               | value  |
        | scheduled_energy | A_TO_C            | 100 MW |
        | reserve_award    | GEN_A, regulation | 10 MW  |
      Then the value of "rt_room_down" for "GEN_A" in hour ending 14 is 50 MW

    Scenario: The lowest increment in real time leaves out a bid that is for the day-ahead market only
      Given the list "bids" has:
        | bid   | resource | side      | interval_start | mw | price | market    |
        | EARLY | GEN_A    | increment | 13:00          | 10 | 20    | day_ahead |
        | LOW   | GEN_A    | increment | 13:00          | 10 | 45    | real_time |
        | HIGH  | GEN_A    | increment | 13:00          | 10 | 60    | real_time |
      Then the value of "lowest_rt_increment" for "GEN_A" in hour ending 14 is $45/MWh

    # A quarter of 10 MW at $12 is forfeited.
    Scenario: Regulation that was selected in real time is paid by its score too (5.9)
      Given in hour ending 14:
        | input            | for               | value   |
        | rt_reserve_award | GEN_A, regulation | 10 MW   |
        | rt_reserve_price | WEST, regulation  | $12/MWh |
        | regulation_score | GEN_A             | 75%     |
      When charge type "RESERVE-FORFEIT" is settled
      Then "C01" is charged $30.00

    Scenario: Where everyone supplied itself, the region's load bears what was bought all the same
      Given in hour ending 14:
        | input               | for                 | value   |
        | reserve_requirement | WEST, spinning      | 10 MW   |
        | self_supply         | C04, WEST, spinning | 10 MW   |
        | reserve_award       | GEN_A, spinning     | 5 MW    |
        | reserve_price       | WEST, spinning      | $8/MWh  |
        | load_meter          | LOAD_B              | 100 MWh |
        | load_meter          | LOAD_C              | 300 MWh |
      When charge type "SPIN-CHG" is settled
      Then the amounts are:
        | customer | amount |
        | C04      | $40.00 |

  Rule: Records that make no sense stop the run

    Scenario: A hub's weight is zero
      Given the list "hub_weights" has:
        | hub_weight | hub | node | weight |
        | 1          | MID | A    | 0      |
      When the day is settled
      Then the run is refused with "A hub's weights are above zero"

    Scenario: A contract is below zero
      Given the list "reserve_contracts" has:
        | contract | customer | seller | region | product  |
        | K1       | C04      | C01    | WEST   | spinning |
      And in hour ending 14:
        | input              | for | value |
        | contracted_reserve | K1  | -5 MW |
      When the day is settled
      Then the run is refused with "A contract's MW are not below zero"

    Scenario: A score is above 100%
      Given in hour ending 14:
        | input            | for   | value |
        | regulation_score | GEN_A | 101%  |
      When the day is settled
      Then the run is refused with "A regulation score is from 0 to 100%"

    Scenario: A day with legs was never dispatched
      Given the list "legs" has:
        | leg | customer | bundle | resource | interval_start | mw |
        | IN  | C03      | B1     | GEN_A    | 13:00          | 50 |
        | OUT | C03      | B1     | LOAD_C   | 13:00          | 50 |
      When the day is settled
      Then the run is refused with "a day that has any must be dispatched"

  Rule: A day without real time settles, and says what is left out

    Background:
      Given in hour ending 14:
        | input            | for    | value   |
        | scheduled_energy | A_TO_C | 100 MW  |
        | da_price         | A      | $20/MWh |
        | da_price         | C      | $50/MWh |
        | load_meter       | LOAD_C | 100 MWh |

    Scenario: There is no real-time data
      When the day is settled in the "final" run
      Then "C03" is charged $3,000.00
      And the run warns "only the day-ahead market is settled"

    Scenario: There is some
      Given in hour ending 14:
        | input            | for   | value   |
        | generation_meter | GEN_A | 100 MWh |
      When the day is settled
      Then the run does not warn "only the day-ahead market is settled"

  Rule: Meters, postings and fees

    Scenario: A generator's hour that is more than half above both of its neighbours is flagged
      Given the inputs:
        | input            | for   | when                     | value   |
        | generation_meter | GEN_A | in hours ending 12 to 20 | 200 MWh |
        | generation_meter | GEN_A | in hour ending 18        | 301 MWh |
      Then the checks on "generation_meter" find:
        | check            | for   | at    | finding |
        | generation_spike | GEN_A | 17:00 | flagged |

    Scenario: Products are posted under their OASIS codes
      Then the values are:
        | formula      | for          | value |
        | product_code | regulation   | RF    |
        | product_code | spinning     | SP    |
        | product_code | supplemental | SU    |

    Scenario: The operator keeps no usage charge
      Then the operator does not keep "TUC-DA" as its own fee

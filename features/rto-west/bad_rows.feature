Feature: One coordinator's bad row is rejected alone
  The network is that of the day-ahead feature, and has no bus Z. C03 schedules 100 MW from A to C. The losses on that are
  2 MW, which GEN_C gives at $50, whatever else is handed in.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And these branches:
      | branch | from_bus | to_bus | reactance | rating |
      | AB     | A        | B      | 0.1       |        |
      | BC     | B        | C      | 0.1       |        |
      | AC     | A        | C      | 0.1       | 100    |
    And the list "resources" has:
      | resource | customer | kind      | node | region | zone |
      | FAR_LOAD | C04      | load      | Z    | EAST   | ALL  |
      | FAR_GEN  | C04      | generator | Z    | EAST   |      |
    And the list "schedules" has:
      | schedule | customer | source  | sink     | losses  |
      | TO_Z     | C04      | GEN_A   | FAR_LOAD | money   |
      | FROM_Z   | C04      | FAR_GEN | LOAD_B   | in_kind |
    And the list "bids" has:
      | bid  | resource | side      | interval_start | mw  | price | carry_over |
      | UP_C | GEN_C    | increment | 13:00          | 100 | 50    | yes        |
    And in hour ending 14:
      | input            | for    | value   |
      | scheduled_energy | A_TO_C | 100 MW  |
      | loss_factor      |        | 2%      |
      | load_meter       | LOAD_C | 100 MWh |

  Scenario: Schedules to and from a node outside the network have no losses, and are not billed
    Given in hour ending 14:
      | input            | for    | value |
      | scheduled_energy | TO_Z   | 50 MW |
      | scheduled_energy | FROM_Z | 50 MW |
    When the day is dispatched
    And the day is settled
    Then the dispatch says "TO_Z is rejected at 2025-06-03 13:00 PDT: the network has no point Z"
    And the dispatch says "FROM_Z is rejected at 2025-06-03 13:00 PDT: the network has no point Z"
    And the amounts are:
      | customer | charge type    | amount   |
      | C03      | LOSS-CHG       | $100.00  |
      | C02      | REDISPATCH-PAY | -$100.00 |

  # Only 13:05 is dispatched, so the rest of the change is first seen when the hour is priced.
  Scenario: A change, a forecast and telemetry at that node move nothing in real time
    Given the inputs:
      | input            | for      | when              | value   |
      | revised_energy   | TO_Z     | in hour ending 14 | 50 MW   |
      | expected_output  | FAR_LOAD | at 13:05          | 40 MW   |
      | actual_output    | FAR_GEN  | in hour ending 14 | 30 MW   |
      | generation_meter | GEN_A    | in hour ending 14 | 100 MWh |
      | generation_meter | GEN_C    | in hour ending 14 | 2 MWh   |
    When the day is dispatched
    And the day is settled
    Then the dispatch says "TO_Z is rejected at 2025-06-03 13:05 PDT: the network has no point Z"
    And the dispatch says "FAR_LOAD is rejected at 2025-06-03 13:05 PDT: the network has no point Z"
    And the dispatch says "TO_Z is rejected at 2025-06-03 13:00 PDT: the network has no point Z"
    And the dispatch says "FAR_GEN is rejected at 2025-06-03 13:00 PDT: the network has no point Z"
    And the value of "rt_increment" for "GEN_C" at 13:05 is 0 MW
    And the run warns "Warning for schedule TO_Z at 2025-06-03 13:00 PDT: Its change is rejected"
    And "C04" owes nothing

  Scenario: Energy that was metered there has no price, and is not dropped
    Given in hour ending 14:
      | input            | for      | value   |
      | actual_output    | LOAD_C   | 100 MW  |
      | generation_meter | GEN_A    | 100 MWh |
      | load_meter       | FAR_LOAD | 40 MWh  |
    When the day is dispatched
    And the day is settled
    Then the run is refused with "rt_price is missing for node Z"

  # The forecast is 10 MW above the one sound schedule in EAST.
  Scenario: Nor does the reserve market count a schedule or an offer there (1.8)
    Given the list "qualifications" has:
      | qualification | resource | product     |
      | FAR           | FAR_GEN  | replacement |
    And the list "offers" has:
      | offer | resource | product     | interval_start | mw | price |
      | CHEAP | FAR_GEN  | replacement | 13:00          | 50 | 1     |
      | DEAR  | GEN_C    | replacement | 13:00          | 50 | 3     |
    And in hour ending 14:
      | input            | for  | value  |
      | scheduled_energy | TO_Z | 50 MW  |
      | load_forecast    | EAST | 110 MW |
    When the "reserves" stage is cleared
    Then offer "CHEAP" is rejected with "the resource's node is not in the network"
    And the awards are:
      | offer | award |
      | DEAR  | 10 MW |

  Scenario: Self-supply and forecasts that make no sense are rejected, and the rest count (1.7 and 6.3)
    Given in hour ending 14:
      | input               | for                 | value      |
      | reserve_requirement | WEST, spinning      | 20 MW      |
      | self_supply         | C04, WEST, spinning | 15 MW      |
      | self_supply         | C01, WEST, spinning | -5 MW      |
      | self_supply         | C02, WSET, spinning | 5 MW       |
      | customer_forecast   | C03, EAST           | 9000000 MW |
    When the "reserves" stage is cleared
    Then the dispatch says "self_supply of C01, WEST, spinning is rejected at 2025-06-03 13:00 PDT: its MW are below zero"
    And the dispatch says "self_supply of C02, WSET, spinning is rejected at 2025-06-03 13:00 PDT: no resource is in its region"
    And the dispatch says "customer_forecast of C03, EAST is rejected"
    And the values are:
      | formula           | for                 | when              | value  |
      | da_purchase       | WEST, spinning      | in hour ending 14 | 5 MW   |
      | own_supply        | C01, WEST, spinning | in hour ending 14 | 0 MW   |
      | advisory_forecast | EAST                | in hour ending 14 | 100 MW |

  Scenario: Self-supply that the reserve market did not accept is not credited, and the run says so
    Given in hour ending 14:
      | input            | for                 | value |
      | reserves_cleared |                     | 1     |
      | self_supply      | C04, WEST, spinning | 15 MW |
      | da_price         | A                   | 50    |
      | da_price         | C                   | 50    |
    When the day is settled
    Then the value of "own_supply" for "C04, WEST, spinning" in hour ending 14 is 0 MW
    And the run warns "came after the reserve market closed"

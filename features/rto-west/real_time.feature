Feature: Real time
  The network is that of the day-ahead feature. C03 schedules 120 MW from A to C, which fits, so nothing is moved day-ahead.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And these branches:
      | branch | from_bus | to_bus | reactance | rating |
      | AB     | A        | B      | 0.1       |        |
      | BC     | B        | C      | 0.1       |        |
      | AC     | A        | C      | 0.1       | 100    |
    And in hour ending 14:
      | input            | for    | value  |
      | scheduled_energy | A_TO_C | 120 MW |
    And the list "bids" has:
      | bid    | resource | side      | interval_start | mw  | price |
      | DOWN_A | GEN_A    | decrement | 13:00          | 100 | 20    |
      | UP_C   | GEN_C    | increment | 13:00          | 100 | 50    |
    And the list "bids" has:
      | bid     | resource | side      | interval_start | mw | price | market    |
      | RT_UP_B | GEN_B    | increment | 13:00          | 50 | 60    | real_time |

  Scenario Outline: A day-ahead bid counts in real time only if it is flagged to (2.2 and 3.4.2)
    Given the list "bids" has:
      | bid  | carry_over |
      | UP_C | <flag>     |
    And at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 130 MW |
    When the day is dispatched
    Then the value of "rt_increment" for "<resource>" at 13:05 is 10 MW
    And the value of "ex_ante_price" for "C" at 13:05 is <price>

    Examples:
      | flag | resource | price |
      | yes  | GEN_C    | 50    |
      | no   | GEN_B    | 60    |

  # The day-ahead market takes 30 of the 40 MW that GEN_C has, whichever bid offers them.
  Scenario Outline: Capacity that was selected cannot be offered again (3.4.1)
    Given in hour ending 14:
      | input            | for    | value  |
      | scheduled_energy | A_TO_C | 180 MW |
    And the list "resources" has:
      | resource | capacity   |
      | GEN_C    | <capacity> |
    And the list "bids" has:
      | bid   | resource | side      | interval_start | mw      | price | market    | carry_over |
      | UP_C  | GEN_C    | increment | 13:00          | 40      | 50    | day_ahead | yes        |
      | AGAIN | GEN_C    | increment | 13:00          | <again> | 55    | real_time | no         |
    And at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 195 MW |
    When the day is dispatched
    Then the value of "rt_increment" for "GEN_C" at 13:05 is 10 MW

    Examples:
      | capacity | again |
      | 200      | 0     |
      | 40       | 40    |

  Scenario: A resource gives no more than it can ramp, and a shortage clears at the penalty price (3.4.2.2 and 3.7)
    Given the list "resources" has:
      | resource | ramp_rate |
      | GEN_B    | 0.8       |
    And at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 130 MW |
    When the day is dispatched
    Then the dispatch says "Bids fall 2 MW short at 2025-06-03 13:05 PDT"
    And the value of "ex_ante_price" for "C" at 13:05 is 1000

  Scenario: A surplus that no bid takes clears at the other penalty price
    Given at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 110 MW |
    When the day is dispatched
    Then the dispatch says "No bid takes a surplus of 10 MW"
    And the value of "ex_ante_price" for "C" at 13:05 is -150

  Scenario: At an interface point, only a bid to cut an import counts after the day-ahead market (1.3.2)
    Given the list "resources" has:
      | resource | external |
      | GEN_A    | yes      |
    And the list "bids" has:
      | bid  | resource | side      | interval_start | mw | price | market    |
      | LESS | GEN_A    | decrement | 13:00          | 50 | 15    | real_time |
      | MORE | GEN_A    | increment | 13:00          | 50 | 25    | real_time |
    And at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 110 MW |
    When the day is dispatched
    Then the dispatch says "MORE is rejected at 2025-06-03 13:05 PDT: after the day-ahead market, an interface point can only"
    And the value of "rt_decrement" for "GEN_A" at 13:05 is 10 MW

  Scenario: A flowgate that real-time bids cannot relieve is named, and priced at its penalty
    Given in hour ending 14:
      | input           | for    | value  |
      | revised_energy  | A_TO_C | 165 MW |
      | expected_output | LOAD_B | 0 MW   |
    When the day is dispatched
    Then the dispatch says "Flowgate AC stays 10 MW over its limit at 2025-06-03 13:00 PDT, at a penalty of 2000 USD/MWh"

  # GEN_A has 5 MW above its minimum if the increase is cancelled, and the load is expected to leave 10 MW over.
  Scenario: An increase that its cap may cancel gives no room for a decrement
    Given the list "resources" has:
      | resource | minimum |
      | GEN_A    | 115     |
    And the list "bids" has:
      | bid    | carry_over |
      | DOWN_A | yes        |
    And in hour ending 14:
      | input             | for    | value  |
      | revised_energy    | A_TO_C | 140 MW |
      | rt_congestion_cap | A_TO_C | $5/MWh |
      | expected_output   | LOAD_C | 130 MW |
    When the day is dispatched
    Then the value of "rt_decrement" for "GEN_A" at 13:05 is 5 MW

  # The load is expected to take 10 MW beyond its schedule, which GEN_B must give whatever was rejected.
  Scenario: Changes that are rejected move nothing
    Given the list "legs" has:
      | leg | customer | bundle   | resource | interval_start | mw | market    |
      | L1  | C04      | LOPSIDED | LOAD_C   | 13:00          | 25 | real_time |
      | L2  | C04      | BACKWARD | GEN_A    | 13:00          | -5 | real_time |
      | L3  | C04      | BACKWARD | LOAD_C   | 13:00          | -5 | real_time |
    And in hour ending 14:
      | input          | for    | value |
      | revised_energy | A_TO_C | -1 MW |
    And at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 130 MW |
    When the day is dispatched
    Then the dispatch says "LOPSIDED is unbalanced"
    And the dispatch says "L2 is rejected at 2025-06-03 13:05 PDT: it cuts more than the customer's day-ahead legs have there"
    And the value of "rt_increment" for "GEN_B" at 13:05 is 10 MW

  # GEN_B has 300 MW, of which the legs take 296.
  Scenario: Legs that are added in real time use up their generator's room (3.4.1)
    Given the list "legs" has:
      | leg | customer | bundle | resource | interval_start | mw  | market    |
      | L1  | C04      | SET    | GEN_B    | 13:00          | 296 | real_time |
      | L2  | C04      | SET    | LOAD_B   | 13:00          | 296 | real_time |
    And at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 130 MW |
    When the day is dispatched
    Then the dispatch says "Bids fall 6 MW short"

  Scenario: Legs for an hour that had no real-time dispatch are not dropped
    Given the list "legs" has:
      | leg | customer | bundle | resource | interval_start | mw | market    |
      | L1  | C04      | SET    | GEN_A    | 13:00          | 5  | real_time |
      | L2  | C04      | SET    | LOAD_C   | 13:00          | 5  | real_time |
    When the day is dispatched
    And the day is settled
    Then the run is refused with "an hour that has any must be dispatched in real time"

  # 2% of 120 MW was bought day-ahead. The other 20 MW lose 0.4 MW.
  Scenario: Losses follow the schedules as they are changed (3.1)
    Given in hour ending 14:
      | input          | for    | value  |
      | loss_factor    |        | 2%     |
      | revised_energy | A_TO_C | 140 MW |
    And at 13:05:
      | input           | for    | value  |
      | expected_output | LOAD_C | 140 MW |
    When the day is dispatched
    Then the value of "rt_increment" for "GEN_B" at 13:05 is 0.4 MW

  Scenario Outline: Only a resource that followed its instruction sets the price afterwards (3.5.1)
    Given the list "bids" has:
      | bid  | carry_over |
      | UP_C | yes        |
    And at 13:05:
      | input           | for    | value    |
      | expected_output | LOAD_C | 130 MW   |
      | actual_output   | LOAD_C | <load>   |
      | actual_output   | GEN_C  | <output> |
    When the day is dispatched
    Then the report "real_time_prices" at 13:05 shows:
      | node | ex_ante | price   |
      | A    | 50      | <price> |
      | B    | 50      | <price> |
      | C    | 50      | <price> |

    Examples:
      | load     | output | price |
      | 128 MW   | 8 MW   | 50    |
      | 127.9 MW | 7.9 MW | 60    |

  # GEN_B gives the 10 MW that the load takes beyond its schedule.
  Scenario: A whole hour settles at its mean price, and comes to zero (3.5.1.4 and 3.8)
    Given in hour ending 14:
      | input            | for    | value   |
      | expected_output  | LOAD_C | 130 MW  |
      | actual_output    | LOAD_C | 130 MW  |
      | load_meter       | LOAD_C | 130 MWh |
      | generation_meter | GEN_A  | 120 MWh |
      | generation_meter | GEN_B  | 10 MWh  |
    When the day is dispatched
    And the day is settled
    Then the amounts are:
      | customer | charge type    | amount   |
      | C03      | IMBALANCE      | $600.00  |
      | C02      | REDISPATCH-PAY | -$600.00 |

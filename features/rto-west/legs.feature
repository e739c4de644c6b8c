Feature: Rights and losses of schedules between sets of points (4.2.1 and 4.5.1)
  The network is that of the day-ahead feature, and is congested: prices are $20 at A, $35 at B and $50 at C.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And these branches:
      | branch | from_bus | to_bus | reactance | rating |
      | AB     | A        | B      | 0.1       |        |
      | BC     | B        | C      | 0.1       |        |
      | AC     | A        | C      | 0.1       | 100    |
    And the list "bids" has:
      | bid    | resource | side      | interval_start | mw  | price | carry_over |
      | DOWN_A | GEN_A    | decrement | 13:00          | 100 | 20    | yes        |
      | UP_C   | GEN_C    | increment | 13:00          | 100 | 50    | yes        |
    And the list "rights" has:
      | right  | customer | kind | source_node | sink_node |
      | OLD    | C04      | CTR  | A           | C         |
      | OTHERS | C03      | CTR  | A           | C         |
      | EMPTY  | C04      | CTR  | A           | C         |
    And in hour ending 14:
      | input            | for    | value  |
      | scheduled_energy | A_TO_C | 180 MW |
      | right_capacity   | OLD    | 20 MW  |

  Scenario: A bundle that misuses a right, or mixes the ways of paying losses, is rejected alone
    Given the list "legs" has:
      | leg | customer | bundle  | resource | interval_start | mw | right  | losses  |
      | A1  | C04      | STOLEN  | GEN_A    | 13:00          | 5  | OTHERS |         |
      | A2  | C04      | STOLEN  | LOAD_C   | 13:00          | 5  | OTHERS |         |
      | B1  | C04      | ASTRAY  | GEN_B    | 13:00          | 5  | OLD    |         |
      | B2  | C04      | ASTRAY  | LOAD_C   | 13:00          | 5  | OLD    |         |
      | C1  | C04      | ONE_END | GEN_A    | 13:00          | 5  | OLD    |         |
      | C2  | C04      | ONE_END | LOAD_B   | 13:00          | 5  |        |         |
      | D1  | C04      | MIXED   | GEN_A    | 13:00          | 5  |        | in_kind |
      | D2  | C04      | MIXED   | LOAD_C   | 13:00          | 5  |        |         |
      | E1  | C04      | UNKNOWN | GEN_A    | 13:00          | 5  | EMPTY  |         |
      | E2  | C04      | UNKNOWN | LOAD_C   | 13:00          | 5  | EMPTY  |         |
    When the day is dispatched
    Then the dispatch says "A1 is rejected at 2025-06-03 13:00 PDT: the right that it names is not its customer's CTR"
    And the dispatch says "B1 is rejected at 2025-06-03 13:00 PDT: the right that it names is not its customer's CTR"
    And the dispatch says "C1 is rejected at 2025-06-03 13:00 PDT: the legs that name its right do not inject what"
    And the dispatch says "D2 is rejected at 2025-06-03 13:00 PDT: other legs of its bundle provide their losses in kind"
    And the dispatch says "E1 is rejected at 2025-06-03 13:00 PDT: the right that it names has no right_capacity"
    And the values are:
      | formula             | for   | when              | value |
      | da_increment        | GEN_C | in hour ending 14 | 30 MW |
      | sum(submitted_legs) |       | in hour ending 14 | 0 MW  |

  Rule: Legs at a CTR's two ends may name it

    Background:
      Given the list "legs" has:
        | leg | customer | bundle | resource | interval_start | mw | right |
        | L1  | C04      | SET    | GEN_A    | 13:00          | 15 | OLD   |
        | L2  | C04      | SET    | LOAD_C   | 13:00          | 15 | OLD   |
        | L3  | C04      | SET    | GEN_B    | 13:00          | 30 |       |
        | L4  | C04      | SET    | LOAD_C   | 13:00          | 30 |       |

    # 195 MW name a right of 39 MW, so a fifth of each is covered, at $30.
    Scenario: They share it pro rata with schedules
      Given the list "schedules" has:
        | schedule | right |
        | A_TO_C   | OLD   |
      And in hour ending 14:
        | input          | for | value |
        | right_capacity | OLD | 39 MW |
      When the day is dispatched
      And charge type "CTR-CREDIT" is settled
      Then the amounts are:
        | customer | amount     |
        | C03      | -$1,080.00 |
        | C04      | -$90.00    |

    # The right has 5 MW left for the net 10 MW that are added.
    Scenario: An increase in real time is covered by what the right has left
      Given the list "legs" has:
        | leg | customer | bundle | resource | interval_start | mw | right | market    |
        | M1  | C04      | MORE   | GEN_A    | 13:00          | 13 | OLD   | real_time |
        | M2  | C04      | MORE   | LOAD_C   | 13:00          | 13 | OLD   | real_time |
        | N1  | C04      | LESS   | GEN_A    | 13:00          | -3 | OLD   | real_time |
        | N2  | C04      | LESS   | LOAD_C   | 13:00          | -3 | OLD   | real_time |
      And in hour ending 14:
        | input           | for    | value |
        | expected_output | LOAD_B | 0 MW  |
        | actual_output   | LOAD_B | 0 MW  |
      When the day is dispatched
      And charge types "CTR-CREDIT", "TUC-RT" and "CTR-CREDIT-RT" are settled
      Then the amounts are:
        | customer | charge type   | amount   |
        | C04      | CTR-CREDIT    | -$450.00 |
        | C04      | TUC-RT        | $300.00  |
        | C04      | CTR-CREDIT-RT | -$150.00 |

    # Only the last bundle stands, though the dispatch sees just one interval of its hour.
    Scenario: A change must fit the legs that it cuts or adds to, and then stands for its whole hour
      Given the list "legs" has:
        | leg | customer | bundle  | resource | interval_start | mw  | right | market    |
        | M1  | C04      | UNNAMED | GEN_A    | 13:00          | -15 |       | real_time |
        | M2  | C04      | UNNAMED | LOAD_C   | 13:00          | -15 |       | real_time |
        | N1  | C04      | BEYOND  | GEN_B    | 13:00          | 271 |       | real_time |
        | N2  | C04      | BEYOND  | LOAD_B   | 13:00          | 271 |       | real_time |
        | O1  | C04      | SOUND   | GEN_B    | 13:00          | 24  |       | real_time |
        | O2  | C04      | SOUND   | LOAD_B   | 13:00          | 24  |       | real_time |
      And at 13:05:
        | input           | for    | value |
        | expected_output | LOAD_B | 24 MW |
      When the day is dispatched
      Then the dispatch says "M1 is rejected at 2025-06-03 13:05 PDT: it cuts more than the customer's day-ahead legs"
      And the dispatch says "N1 is rejected at 2025-06-03 13:05 PDT: its MW are beyond its resource's capacity"
      And the value of "expected_energy" for "GEN_B" in hour ending 14 is 54 MWh

  Rule: A bundle may provide its losses at its generators

    Background:
      Given in hour ending 14:
        | input            | for    | value  |
        | scheduled_energy | A_TO_C | 100 MW |
        | loss_factor      |        | 2%     |
      And the list "legs" has:
        | leg | customer | bundle | resource | interval_start | mw | losses  |
        | L1  | C04      | SET    | GEN_B    | 13:00          | 50 | in_kind |
        | L2  | C04      | SET    | LOAD_B   | 13:00          | 20 | in_kind |
        | L3  | C04      | SET    | LOAD_C   | 13:00          | 30 | in_kind |

    Scenario: The operator buys only the losses of the others
      When the day is dispatched
      And charge type "LOSS-CHG" is settled
      Then the amounts are:
        | customer | amount  |
        | C03      | $100.00 |
      And the values are:
        | formula      | for   | when              | value |
        | da_scheduled | GEN_B | in hour ending 14 | 51 MW |
        | da_increment | GEN_C | in hour ending 14 | 2 MW  |
        | da_loss_gap  |       | in hour ending 14 | 0 MW  |

    Scenario Outline: A cut takes its losses with it, so it must be in kind too
      Given the list "legs" has:
        | leg | customer | bundle | resource | interval_start | mw  | losses | market    |
        | M1  | C04      | LESS   | GEN_B    | 13:00          | -20 | <paid> | real_time |
        | M2  | C04      | LESS   | LOAD_B   | 13:00          | -20 | <paid> | real_time |
      And in hour ending 14:
        | input           | for    | value  |
        | expected_output | LOAD_C | 130 MW |
      When the day is dispatched
      Then the dispatch <says> "it cuts more than the customer's day-ahead legs have there"
      And the values are:
        | formula                  | for   | when              | value      |
        | rt_position              | GEN_B | at 13:05          | <position> |
        | sum(abs(rt_instruction)) |       | at 13:05          | 0 MW       |
        | rt_owed_losses           | C04   | in hour ending 14 | 0 MW       |

      Examples:
        | paid    | says         | position |
        | in_kind | does not say | 30.6 MW  |
        | money   | says         | 51 MW    |

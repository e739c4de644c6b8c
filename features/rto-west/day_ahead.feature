Feature: The day-ahead market
  Three buses are joined by equal lines, and only AC has a limit: 100 MW. Two thirds of a transfer from A to C flows on
  it, and a third of one from B. C03 schedules 180 MW from A to C, which is 20 MW too much for it.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And these branches:
      | branch | from_bus | to_bus | reactance | rating |
      | AB     | A        | B      | 0.1       |        |
      | BC     | B        | C      | 0.1       |        |
      | AC     | A        | C      | 0.1       | 100    |
    And in hour ending 14:
      | input            | for    | value  |
      | scheduled_energy | A_TO_C | 180 MW |
    And the list "bids" has:
      | bid    | resource | side      | interval_start | mw  | price |
      | DOWN_A | GEN_A    | decrement | 13:00          | 100 | 20    |
      | UP_C   | GEN_C    | increment | 13:00          | 100 | 50    |

  # Moving 30 MW from A to C takes 20 MW off the line. The surplus is its 100 MW at a shadow price of $45.
  Scenario: Congestion is relieved at least cost, and the schedule pays the spread (3.5.1, 3.8, 4.3 and 4.6)
    When the day is dispatched
    And the day is settled
    Then the report "day_ahead_prices" in hour ending 14 shows:
      | node | price | congestion |
      | A    | 20    | -30        |
      | B    | 35    | -15        |
      | C    | 50    | 0          |
    And the amounts are:
      | customer | charge type    | amount     |
      | C03      | TUC-DA         | $5,400.00  |
      | C01      | REDISPATCH-CHG | $600.00    |
      | C02      | REDISPATCH-PAY | -$1,500.00 |
      | RRP      | CONG-SURPLUS   | -$4,500.00 |

  Scenario Outline: With no congestion there is one price, that of the next MW
    Given in hour ending 14:
      | input            | for    | value |
      | scheduled_energy | A_TO_C | <mw>  |
    When the day is dispatched
    Then the values are:
      | formula      | for   | when              | value   |
      | da_price     | A     | in hour ending 14 | <price> |
      | da_price     | C     | in hour ending 14 | 50      |
      | da_increment | GEN_C | in hour ending 14 | <moved> |

    Examples:
      | mw         | price | moved    |
      | 150 MW     | 50    | 0 MW     |
      | 150.003 MW | 20    | 0.003 MW |

  Scenario: A bid may have several parts, and equal bids at a node share pro rata (3.4.2.1)
    Given the list "resources" has:
      | resource | customer | kind      | node | region |
      | PEAKER   | C04      | generator | C    | EAST   |
    And the list "bids" has:
      | bid   | resource | side      | interval_start | mw  | price |
      | FIRST | GEN_C    | increment | 13:00          | 10  | 40    |
      | PEAK  | PEAKER   | increment | 13:00          | 300 | 50    |
    When the day is dispatched
    Then the report "redispatch" shows:
      | resource | day_ahead |
      | GEN_A    | -30 MW    |
      | GEN_C    | 15 MW     |
      | PEAKER   | 15 MW     |

  # $200 and $100 over 100 MW add $3.
  Scenario: Start-up and no-load costs are spread over a bid's MW (1.11 and 3.4.2.1)
    Given the list "bids" has:
      | bid  | start_up | no_load |
      | UP_C | 200      | 100     |
    When the day is dispatched
    Then the value of "da_price" for "C" in hour ending 14 is 53

  Scenario Outline: A fixed block is taken whole or not at all, and never sets the price (3.5.1.3)
    Given the list "bids" has:
      | bid   | resource | side      | interval_start | mw   | price | fixed_block |
      | BLOCK | GEN_C    | increment | 13:00          | <mw> | 40    | yes         |
    When the day is dispatched
    Then the value of "da_increment" for "GEN_C" in hour ending 14 is <taken>
    And the value of "da_price" for "C" in hour ending 14 is <price>

    # The other way costs 30 x (50 - 20) = $900. A block of 40 MW costs 40 x (40 - 20) = $800, and one of 50 MW $1,000.
    Examples:
      | mw | taken | price |
      | 20 | 30 MW | 50    |
      | 40 | 40 MW | 20    |
      | 50 | 30 MW | 50    |

  Scenario Outline: An emergency bid is used only if the others do not suffice (3.4.2.1 and 3.7)
    Given the list "bids" has:
      | bid  | resource | side      | interval_start | mw         | price | emergency |
      | UP_C | GEN_C    | increment | 13:00          | <ordinary> | 50    | no        |
      | LAST | GEN_B    | increment | 13:00          | 100        | 30    | yes       |
    When the day is dispatched
    Then the value of "da_increment" for "GEN_B" in hour ending 14 is <used>

    Examples:
      | ordinary | used  |
      | 30       | 0 MW  |
      | 29       | 60 MW |

  Scenario: A resource is not moved beyond its capacity or its minimum (3.4.2.2)
    Given the list "resources" has:
      | resource | capacity |
      | GEN_C    | 20       |
    And the list "bids" has:
      | bid  | resource | side      | interval_start | mw  | price |
      | UP_B | GEN_B    | increment | 13:00          | 100 | 45    |
    When the day is dispatched
    Then the report "redispatch" shows:
      | resource | day_ahead |
      | GEN_A    | -40 MW    |
      | GEN_B    | 20 MW     |
      | GEN_C    | 20 MW     |

  Scenario: An hour that the bids cannot relieve names the flowgate and the schedule
    Given the list "bids" has:
      | bid  | mw |
      | UP_C | 15 |
    When the day is dispatched
    Then the run is refused with "at 2025-06-03 13:00 PDT the bids cannot keep to flowgate AC (limit 100 MW, at least 10 MW over)"

  Scenario Outline: A faulty bid is rejected alone
    Given the list "resources" has:
      | resource | customer | kind      | node | region | intermittent |
      | WIND     | C04      | generator | C    | EAST   | yes          |
      | FAR      | C04      | generator | Z    | EAST   | no           |
    And the list "bids" has:
      | bid | resource   | side   | interval_start | mw   | price   |
      | BAD | <resource> | <side> | <time>         | <mw> | <price> |
    When the day is dispatched
    Then the dispatch says "<reason>"
    And the value of "da_price" for "C" in hour ending 14 is 50

    Examples:
      | resource | side      | time  | mw | price | reason                                         |
      | WIND     | increment | 13:00 | 50 | 1     | the resource is intermittent                   |
      | FAR      | increment | 13:00 | 50 | 1     | the network has no point Z                     |
      | GEN_B    | increment | 13:30 | 50 | 1     | its time is not the start of an hour           |
      | GEN_B    | increment | 13:00 | -5 | 1     | its quantity is below zero                     |
      | GEN_B    | increment | 13:00 | 50 | 1001  | not between the surplus and shortage prices    |
      | GEN_C    | decrement | 13:00 | 50 | 51    | more than one of the resource's own increments |
      | NOBODY   | increment | 13:00 | 50 | 1     | unknown resource NOBODY                        |

  # C04's legs put 20 MW more on AC, for which 30 MW more is moved. It pays 30 x $15 and 15 x $30.
  Scenario Outline: A schedule between sets of points must balance (1.3)
    Given the list "legs" has:
      | leg | customer | bundle | resource | interval_start | mw   |
      | L1  | C04      | SET    | GEN_A    | 13:00          | 15   |
      | L2  | C04      | SET    | GEN_B    | 13:00          | 40   |
      | L3  | C04      | SET    | LOAD_B   | 13:00          | 10   |
      | L4  | C04      | SET    | LOAD_C   | 13:00          | <mw> |
    When the day is dispatched
    And charge type "TUC-DA" is settled
    Then the dispatch <says> "SET is unbalanced: it injects 0.1 MW more than it withdraws"
    And the value of "da_increment" for "GEN_C" in hour ending 14 is <moved>
    And "C04" is charged <amount>

    Examples:
      | mw   | says         | moved | amount  |
      | 45   | does not say | 60 MW | $900.00 |
      | 44.9 | says         | 30 MW | $0.00   |

  Scenario: A schedule that does not fit its right is rejected alone, and is not billed
    Given the list "rights" has:
      | right | customer | kind | source_node | sink_node |
      | OLD   | C03      | CTR  | B           | C         |
    And the list "schedules" has:
      | schedule | right |
      | A_TO_C   | OLD   |
    When the day is dispatched
    And the day is settled
    Then the dispatch says "A_TO_C is rejected at 2025-06-03 13:00 PDT: the right that it names is not a CTR between its points"
    And "C03" owes nothing

  Scenario: An import's bid is taken only if it is below the price at its node (1.3.2)
    Given the list "resources" has:
      | resource | customer | kind      | node | region | external |
      | NORTH    | C04      | generator | C    | EAST   | yes      |
    And the list "bids" has:
      | bid   | resource | side      | interval_start | mw | price |
      | CHEAP | NORTH    | increment | 13:00          | 10 | 49    |
      | DEAR  | NORTH    | increment | 13:00          | 10 | 51    |
    When the day is dispatched
    Then the value of "da_increment" for "NORTH" in hour ending 14 is 10 MW

  Scenario: A hub has fixed weights, and a zone those of its loads (3.5.2 and 3.5.3)
    Given the list "hub_weights" has:
      | hub_weight | hub | node | weight |
      | H1         | MID | A    | 1      |
      | H2         | MID | B    | 2      |
    And the list "resources" has:
      | resource | zone |
      | LOAD_B   | ALL  |
      | LOAD_C   | ALL  |
    And in hour ending 14:
      | input            | for    | value |
      | scheduled_energy | B_TO_B | 90 MW |
    When the day is dispatched
    Then the value of "da_hub_price" for "MID" in hour ending 14 is 30
    And the value of "da_zone_price" for "ALL" in hour ending 14 is 45

  Rule: Losses are an average factor, paid in money or in kind (3.1 and 4.2.1)

    Background:
      Given in hour ending 14:
        | input            | for    | value   |
        | scheduled_energy | A_TO_C | 100 MW  |
        | loss_factor      |        | 2%      |
        | load_meter       | LOAD_C | 100 MWh |

    Scenario Outline: The operator buys what is not provided, and load bears any gap
      Given the list "schedules" has:
        | schedule | losses |
        | A_TO_C   | <paid> |
      And in hour ending 14:
        | input         | value    |
        | loss_forecast | <actual> |
      When the day is dispatched
      And the day is settled
      Then the amounts are:
        | customer | charge type    | amount    |
        | C03      | LOSS-CHG       | <charge>  |
        | C03      | LOSS-GAP       | <gap>     |
        | C02      | REDISPATCH-PAY | <payment> |

      Examples:
        | paid    | actual | charge  | gap    | payment  |
        | money   | 2 MW   | $100.00 | $0.00  | -$100.00 |
        | money   | 3 MW   | $100.00 | $50.00 | -$150.00 |
        | in_kind | 2 MW   | $0.00   | $0.00  | $0.00    |
        | in_kind | 3 MW   | $0.00   | $50.00 | -$50.00  |

    # GEN_B has 300 MW. Only the losses of A_TO_C are bought.
    Scenario: A schedule beyond its generator's capacity is rejected alone, and has no losses
      Given in hour ending 14:
        | input            | for    | value   |
        | scheduled_energy | B_TO_B | 3000 MW |
      When the day is dispatched
      Then the dispatch says "B_TO_B is rejected at 2025-06-03 13:00 PDT: its MW are beyond the capacity of its generator or load"
      And the value of "da_increment" for "GEN_C" in hour ending 14 is 2 MW

    Scenario: A shortage clears at the penalty price, and says so (3.7)
      Given the list "bids" has:
        | bid  | mw  |
        | UP_C | 0.5 |
      When the day is dispatched
      Then the dispatch says "Bids fall 1.5 MW short at 2025-06-03 13:00 PDT"
      And the value of "da_price" for "A" in hour ending 14 is 1000

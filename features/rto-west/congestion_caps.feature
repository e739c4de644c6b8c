Feature: Congestion caps (4.2.1)
  The network is that of the day-ahead feature, so 150 MW fit from A to C. C03 schedules 100 MW of that. Each MW beyond
  costs $30 to redispatch.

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
    And the list "schedules" has:
      | schedule | customer | source | sink   |
      | CAPPED   | C04      | GEN_A  | LOAD_C |
      | SMALL    | C02      | GEN_A  | LOAD_C |
    And in hour ending 14:
      | input            | for    | value  |
      | scheduled_energy | A_TO_C | 100 MW |

  Scenario Outline: A schedule that would pay more than its cap is cancelled, all of it
    Given in hour ending 14:
      | input            | for    | value |
      | scheduled_energy | CAPPED | <mw>  |
      | congestion_cap   | CAPPED | <cap> |
    When the day is dispatched
    And charge type "TUC-DA" is settled
    Then the value of "da_energy" for "CAPPED" in hour ending 14 is <flows>
    And "C04" is charged <amount>
    And "C03" is charged <other>

    Examples:
      | mw    | cap        | flows | amount    | other     |
      | 50 MW | $5/MWh     | 50 MW | $0.00     | $0.00     |
      | 60 MW | $29.99/MWh | 0 MW  | $0.00     | $0.00     |
      | 60 MW | $30/MWh    | 60 MW | $1,800.00 | $3,000.00 |

  Scenario: A cancelled schedule leaves its room to one that fits, even with a lower cap
    Given in hour ending 14:
      | input            | for    | value   |
      | scheduled_energy | CAPPED | 60 MW   |
      | congestion_cap   | CAPPED | $10/MWh |
      | scheduled_energy | SMALL  | 20 MW   |
      | congestion_cap   | SMALL  | $5/MWh  |
    When the day is dispatched
    Then the report "schedules" in hour ending 14 shows:
      | schedule | day_ahead |
      | A_TO_C   | 100 MW    |
      | CAPPED   | 0 MW      |
      | SMALL    | 20 MW     |

  # With 2% more injected at A, 49 MW take 49.98 MW of the room, and 50 MW take 51. Only the losses of A_TO_C are bought.
  Scenario Outline: A schedule must fit with the losses that it provides, and has none if it is cancelled
    Given the list "schedules" has:
      | schedule | losses  |
      | CAPPED   | in_kind |
    And in hour ending 14:
      | input            | for    | value  |
      | loss_factor      |        | 2%     |
      | scheduled_energy | CAPPED | <mw>   |
      | congestion_cap   | CAPPED | $5/MWh |
    When the day is dispatched
    Then the dispatch does not say "still changes"
    And the values are:
      | formula      | for    | when              | value   |
      | da_energy    | CAPPED | in hour ending 14 | <flows> |
      | da_increment | GEN_C  | in hour ending 14 | 2 MW    |
      | da_loss_gap  |        | in hour ending 14 | 0 MW    |
      | room_down    | GEN_A  | in hour ending 14 | 100 MW  |

    Examples:
      | mw    | flows |
      | 49 MW | 49 MW |
      | 50 MW | 0 MW  |

  Scenario Outline: In real time, a cap cancels only the increase. Losses are for what flows.
    Given the parameter "cancel_in_full" is <in full>
    And in hour ending 14:
      | input             | for    | value     |
      | loss_factor       |        | 2%        |
      | revised_energy    | A_TO_C | <revised> |
      | rt_congestion_cap | A_TO_C | $5/MWh    |
    And at 13:05:
      | input           | for    | value |
      | expected_output | LOAD_B | 0 MW  |
    When the day is dispatched
    Then the value of "da_energy + accepted_change" for "A_TO_C" at 13:05 is <flows>
    And the value of "rt_increment" for "GEN_C" at 13:05 is <losses>

    Examples:
      | in full | revised | flows  | losses |
      | yes     | 140 MW  | 140 MW | 0.8 MW |
      | yes     | 165 MW  | 100 MW | 0 MW   |
      | no      | 165 MW  | 150 MW | 1 MW   |

  Rule: The tariff can be set to cut only the MW that do not fit

    Background:
      Given the parameter "cancel_in_full" is no
      And in hour ending 14:
        | input            | for    | value  |
        | loss_factor      |        | 2%     |
        | scheduled_energy | CAPPED | 100 MW |
        | congestion_cap   | CAPPED | $5/MWh |

    # Losses are bought at C, and load no line. In kind, 1.02 x 49.020 MW take the 50 MW of room.
    Scenario Outline: Losses are only for the part that flows
      Given the list "schedules" has:
        | schedule | losses |
        | CAPPED   | <paid> |
      When the day is dispatched
      Then the values are:
        | formula                         | for    | when              | value    |
        | round(da_energy, to 0.01 MW)    | CAPPED | in hour ending 14 | <flows>  |
        | round(da_increment, to 0.01 MW) | GEN_C  | in hour ending 14 | <bought> |
        | round(da_loss_gap, to 0.001 MW) |        | in hour ending 14 | 0 MW     |

      Examples:
        | paid    | flows    | bought |
        | money   | 50 MW    | 3 MW   |
        | in_kind | 49.02 MW | 2 MW   |

    # Each MW that flows in one pass takes 0.9 MW of the line from the next.
    Scenario: Losses so large that the passes do not settle are pointed out
      Given the list "schedules" has:
        | schedule | losses  |
        | CAPPED   | in_kind |
      And in hour ending 14:
        | input       | value |
        | loss_factor | 90%   |
      When the day is dispatched
      Then the dispatch says "The award of CAPPED at 2025-06-03 13:00 PDT still changes after 8 passes"

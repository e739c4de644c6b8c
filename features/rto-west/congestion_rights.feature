Feature: Congestion rights (4.5.1)
  C03 schedules 100 MW from A to C. The day-ahead prices are $20 at A, $35 at B and $50 at C.

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And the list "rights" has:
      | right   | customer | kind | source_node | sink_node |
      | OLD     | C03      | CTR  | A           | C         |
      | OPTION  | C03      | FTO  | B           | C         |
      | REVERSE | C03      | FTO  | C           | A         |
    And in hour ending 14:
      | input            | for    | value   |
      | scheduled_energy | A_TO_C | 100 MW  |
      | da_price         | A      | $20/MWh |
      | da_price         | B      | $35/MWh |
      | da_price         | C      | $50/MWh |

  Scenario Outline: FTOs are worth their positive spreads, up to the congestion that was paid
    Given in hour ending 14:
      | input          | for     | value |
      | right_capacity | OPTION  | <mw>  |
      | right_capacity | REVERSE | 50 MW |
    When the day is settled
    Then the amounts are:
      | customer | charge type  | amount    |
      | C03      | TUC-DA       | $3,000.00 |
      | C03      | FTO-CREDIT   | <credit>  |
      | RRP      | CONG-SURPLUS | <surplus> |

    Examples:
      | mw     | credit     | surplus |
      | 199 MW | -$2,985.00 | -$15.00 |
      | 201 MW | -$3,000.00 | $0.00   |

  Scenario: Schedules that name one CTR share it pro rata
    Given the list "schedules" has:
      | schedule | customer | source | sink   | right |
      | A_TO_C   | C03      | GEN_A  | LOAD_C | OLD   |
      | SECOND   | C03      | GEN_A  | LOAD_C | OLD   |
    And in hour ending 14:
      | input            | for    | value |
      | scheduled_energy | SECOND | 50 MW |
      | right_capacity   | OLD    | 90 MW |
    When charge type "CTR-CREDIT" is settled
    Then "C03" is credited $1,800.00 on "A_TO_C"
    And "C03" is credited $900.00 on "SECOND"

  Scenario: A schedule must run between the points of its right
    Given the list "schedules" has:
      | schedule | right  |
      | A_TO_C   | OPTION |
    When the day is settled
    Then the run is refused with "a CTR between its points"

  # The increase of 40 MW pays a spread of $10, and the 25 MW that the CTR had left are credited.
  Scenario: What a CTR did not use day-ahead covers an increase in real time (4.3)
    Given the list "schedules" has:
      | schedule | right |
      | A_TO_C   | OLD   |
    And in hour ending 14:
      | input          | for    | value   |
      | right_capacity | OLD    | 125 MW  |
      | revised_energy | A_TO_C | 140 MW  |
      | rt_price       | A      | $30/MWh |
      | rt_price       | C      | $40/MWh |
    When charge types "TUC-RT" and "CTR-CREDIT-RT" are settled
    Then the amounts are:
      | customer | charge type   | amount   |
      | C03      | TUC-RT        | $400.00  |
      | C03      | CTR-CREDIT-RT | -$250.00 |

  Scenario Outline: A transfer counts from the first day whose market has not closed
    When the clock reaches <time>
    And "C03" opens "right-transfer" with:
      | field | value  |
      | right | OPTION |
      | buyer | C04    |
    Then the list "rights" now has:
      | right  | customer | from    | to     |
      | OPTION | C03      |         | <last> |
      | OPTION | C04      | <first> |        |
    When "C03" opens "right-transfer" with:
      | field | value  |
      | right | OPTION |
      | buyer | C01    |
    Then the event is refused with "The seller holds the right"

    Examples:
      | time     | last       | first      |
      | 11:59:59 | 2025-06-03 | 2025-06-04 |
      | 12:00    | 2025-06-04 | 2025-06-05 |

  # The right has 50 MW left, but only the net 10 MW cost congestion, at $40.
  Scenario: A cut on a CTR offsets the same customer's increase on it
    Given the list "schedules" has:
      | schedule | customer | source | sink   | right |
      | A_TO_C   | C03      | GEN_A  | LOAD_C | OLD   |
      | SECOND   | C03      | GEN_A  | LOAD_C | OLD   |
    And in hour ending 14:
      | input          | for    | value   |
      | right_capacity | OLD    | 150 MW  |
      | revised_energy | A_TO_C | 70 MW   |
      | revised_energy | SECOND | 40 MW   |
      | rt_price       | A      | $20/MWh |
      | rt_price       | C      | $60/MWh |
    When charge type "CTR-CREDIT-RT" is settled
    Then "C03" is credited $400.00

Feature: Contingency energy
  GEN_1 (C01) is scheduled at 400 MW. BPA carries 50% of the area's reserve, C02 40% and C04 10%.

  Background:
    Given the tariff "bpa-reserves" on 2025-06-03
    And for the day:
      | input               | for     | value  |
      | load_schedule       | LOAD_1  | 600 MW |
      | generation_schedule | GEN_1   | 400 MW |
      | generation_schedule | GEN_2   | 500 MW |
      | generation_schedule | HYDRO_2 | 300 MW |
      | load_schedule       | LOAD_3  | 200 MW |
      | load_schedule       | LOAD_4  | 500 MW |
      | energy_index        |         | 30     |

  Rule: The generator pays for its shortfall, and the suppliers share that by allocation ratio (B.5, B.6 and C.20)

    Scenario Outline: By the meter, it is the schedule less the output, or nothing
      Given in hour ending 14:
        | input              | for   | value   |
        | capacity_lost      | GEN_1 | 100 MW  |
        | contingency_minute | GEN_1 | 10      |
        | generation_meter   | GEN_1 | <meter> |
      When charge types "OR-ENERGY" and "OR-CREDIT" are settled
      Then the amounts are:
        | customer | amount    |
        | C01      | <charged> |
        | BPA      | <BPA>     |
        | C02      | <C02>     |
        | C04      | <C04>     |

      Examples:
        | meter     | charged   | BPA        | C02      | C04      |
        | 320 MWh   | $2,400.00 | -$1,200.00 | -$960.00 | -$240.00 |
        | 399.9 MWh | $3.00     | -$1.50     | -$1.20   | -$0.30   |
        | 400 MWh   | $0.00     | $0.00      | $0.00    | $0.00    |
        | 410 MWh   | $0.00     | $0.00      | $0.00    | $0.00    |

    Scenario: A shortfall with no contingency is no reserve energy
      Given in hour ending 14:
        | input            | for   | value   |
        | generation_meter | GEN_1 | 320 MWh |
      When charge type "OR-ENERGY" is settled
      Then "C01" owes nothing

    Scenario Outline: With no meter it is the capacity lost for the minutes left, and after minute 30 the next hour too
      Given in hour ending 14:
        | input              | for   | value    |
        | capacity_lost      | GEN_1 | 60 MW    |
        | contingency_minute | GEN_1 | <minute> |
      And the list "contingencies" has:
        | contingency | resource | time   | mw |
        | TRIP        | GEN_2    | <time> | 60 |
      Then the values are:
        | formula            | for   | when              | value   |
        | contingency_energy | GEN_1 | in hour ending 14 | <first> |
        | contingency_energy | GEN_1 | in hour ending 15 | <next>  |
        | contingency_energy | GEN_2 | in hour ending 14 | <first> |
        | contingency_energy | GEN_2 | in hour ending 15 | <next>  |
        | contingency_energy | GEN_2 | in hour ending 16 | 0 MWh   |

      Examples:
        | minute | time     | first  | next   |
        | 0      | 13:00    | 60 MWh | 0 MWh  |
        | 30     | 13:30:59 | 30 MWh | 0 MWh  |
        | 31     | 13:31    | 29 MWh | 60 MWh |

    Scenario: One from the day before runs on past midnight
      Given the list "contingencies" has:
        | contingency | resource | time             | mw |
        | TRIP        | GEN_1    | 2025-06-02 23:45 | 80 |
      When charge type "OR-ENERGY" is settled
      Then "C01" is charged $2,400.00 in hour ending 1

    # 60 MW for 50 minutes and 30 MW for 20 make 60 MWh. The second alone runs on.
    Scenario: Unmetered losses add up, and metered energy counts once
      Given the list "contingencies" has:
        | contingency | resource | time  | mw |
        | FIRST       | GEN_1    | 13:10 | 60 |
        | SECOND      | GEN_1    | 13:40 | 30 |
        | THIRD       | GEN_2    | 13:10 | 60 |
        | FOURTH      | GEN_2    | 13:20 | 30 |
      And in hour ending 14:
        | input            | for   | value   |
        | generation_meter | GEN_2 | 455 MWh |
      Then the report "contingencies" shows:
        | interval_start | resource | method        | charged |
        | 13:00          | GEN_1    | capacity lost | 60 MWh  |
        | 13:00          | GEN_2    | meter         | 45 MWh  |
        | 14:00          | GEN_1    | capacity lost | 30 MWh  |

    # 90 MW short for 20 minutes and 30 MW short for 20. What came before the contingency is not counted.
    Scenario: Station control error comes before the meter (B.6.b)
      Given the inputs:
        | input                 | for   | when                   | value   |
        | capacity_lost         | GEN_1 | in hour ending 14      | 100 MW  |
        | contingency_minute    | GEN_1 | in hour ending 14      | 20      |
        | generation_meter      | GEN_1 | in hour ending 14      | 300 MWh |
        | station_control_error | GEN_1 | from 13:00 until 13:20 | -6 MW   |
        | station_control_error | GEN_1 | from 13:20 until 13:40 | -90 MW  |
        | station_control_error | GEN_1 | from 13:40 until 14:00 | -30 MW  |
      When charge type "OR-ENERGY" is settled
      Then "C01" has a quantity of 40 MWh

    Scenario Outline: What suppliers delivered is charged if it was more than was needed (B.6.d.ii)
      Given in hour ending 14:
        | input              | for   | value      |
        | capacity_lost      | GEN_1 | 100 MW     |
        | contingency_minute | GEN_1 | 10         |
        | generation_meter   | GEN_1 | 320 MWh    |
        | supplied_energy    | GEN_1 | <supplied> |
      When charge type "OR-ENERGY" is settled
      Then "C01" has a quantity of <charged>

      Examples:
        | supplied | charged |
        | 79 MWh   | 80 MWh  |
        | 81 MWh   | 81 MWh  |

    Scenario: A minute that is not in the hour stops the run
      Given in hour ending 14:
        | input              | for   | value  |
        | capacity_lost      | GEN_1 | 100 MW |
        | contingency_minute | GEN_1 | 60     |
      When the day is settled
      Then the run is refused with "a whole number from 0 to 59"

  Rule: The index may change with the season (B.6.g)

    Scenario Outline: A season's index is used in its months, and energy_index in the others
      Given the list "index_seasons" has:
        | season | index | first_month | last_month |
        | ONE    | COB   | <first>     | <last>     |
      And in hour ending 14:
        | input              | for   | value   |
        | capacity_lost      | GEN_1 | 10 MW   |
        | contingency_minute | GEN_1 | 0       |
        | index_price        | COB   | $50/MWh |
      When charge type "OR-ENERGY" is settled
      Then "C01" is charged <amount>

      Examples:
        | first | last | amount  |
        | 6     | 9    | $500.00 |
        | 7     | 9    | $300.00 |
        | 11    | 6    | $500.00 |
        | 11    | 5    | $300.00 |

  Rule: Each supplier is told what it delivered once the hour is over (E.8)

    Scenario: The message waits for the end of the hour
      Given in hour ending 14:
        | input              | for   | value |
        | capacity_lost      | GEN_1 | 60 MW |
        | contingency_minute | GEN_1 | 10    |
      When the clock reaches 13:59:59
      And the day is watched
      Then "C02" was not told "MWh"
      When the clock reaches 14:00
      And the day is watched
      Then "C02" was told "13:00 PDT: 20 MWh"
      And "C04" was told "13:00 PDT: 5 MWh"
      And "C03" was not told "MWh"

  # Two losses of 60 MW, for 50 and 49 minutes, are 99 MWh.
  Scenario Outline: One contingency that is given in both forms is not billed twice
    Given unstated inputs are missing
    And the list "contingencies" has:
      | contingency | resource | time  | mw |
      | TRIP        | GEN_1    | 13:10 | 60 |
    And in hour ending 14:
      | input              | for   | value    |
      | capacity_lost      | GEN_1 | 60 MW    |
      | contingency_minute | GEN_1 | <minute> |
    When the day is settled
    Then <outcome>

    Examples:
      | minute | outcome                                                    |
      | 10     | the run is refused with "also given as capacity_lost"      |
      | 11     | "C01" has a quantity of 99 MWh for charge type "OR-ENERGY" |

Feature: Base schedules that are late with no case to record it
  GEN_1 has a base schedule until 13:00. The hour from 13:00 closes at 12:03, and the next at 13:03.

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And in hours ending 1 to 13:
      | input                    | for   | value  |
      | generation_base_schedule | GEN_1 | 100 MW |

  Scenario: A message is in time through the second at which its hour closes
    Given a message sent at 12:03:00 gives:
      | input                        | for    | when              | value  |
      | generation_base_schedule     | GEN_1  | in hour ending 14 | 105 MW |
      | submitted_load_base_schedule | LOAD_2 | in hour ending 14 | 80 MW  |
    When the clock reaches 13:00
    Then the report "compliance" is empty

  Scenario: A second later it is late, for a generator or a load
    Given a message sent at 12:03:01 gives:
      | input                        | for    | when                     | value  |
      | generation_base_schedule     | GEN_1  | in hours ending 14 to 15 | 105 MW |
      | submitted_load_base_schedule | LOAD_2 | in hours ending 14 to 15 | 80 MW  |
    When the clock reaches 14:00
    Then the report "compliance" shows:
      | customer | obligation          | about  | interval_start | due   | received | minutes_late |
      | C01      | final base schedule | GEN_1  | 13:00          | 12:03 | 12:03:01 | 0.02         |
      | C02      | final base schedule | LOAD_2 | 13:00          | 12:03 | 12:03:01 | 0.02         |

  Scenario: A late change is shown, but not the hours that its message only repeats
    Given a message sent at 09:00 gives:
      | input                    | for   | when                     | value  |
      | generation_base_schedule | GEN_1 | in hours ending 14 to 24 | 100 MW |
    And a message sent at 13:30 gives:
      | input                    | for   | when                     | value  |
      | generation_base_schedule | GEN_1 | in hours ending 1 to 14  | 100 MW |
      | generation_base_schedule | GEN_1 | in hours ending 15 to 24 | 110 MW |
    When the clock reaches 24:00
    Then the report "compliance" shows:
      | interval_start | minutes_late |
      | 14:00          | 27           |
    And the value of "generation_base_schedule" for "GEN_1" in hour ending 15 is 100 MW

  Scenario: An hour is as late as the first of its late messages
    Given a message sent at 12:50 gives:
      | input                    | for   | when              | value  |
      | generation_base_schedule | GEN_1 | in hour ending 14 | 110 MW |
    And a message sent at 12:10 gives:
      | input                    | for   | when              | value  |
      | generation_base_schedule | GEN_1 | in hour ending 14 | 105 MW |
    Then the report "compliance" shows:
      | received | minutes_late |
      | 12:10    | 7            |

  Scenario: A base schedule that is not sent is owed from the second after its hour closes
    When the clock reaches 12:03:00
    Then the report "compliance" is empty
    When the clock reaches 12:03:01
    Then the report "compliance" shows:
      | customer | obligation          | about | due   | received | minutes_late |
      | C01      | final base schedule | GEN_1 | 12:03 | missing  | 0.02         |
    When the clock reaches 13:30
    Then the report "compliance" shows:
      | interval_start | received | minutes_late |
      | 13:00          | missing  | 87           |
      | 14:00          | missing  | 27           |

  Scenario: A participating generator owes none, and a load only if loads submit their own
    Given the list "resources" has:
      | resource | participating |
      | GEN_1    | yes           |
    And in hours ending 1 to 13:
      | input                        | for    | value |
      | submitted_load_base_schedule | LOAD_1 | 50 MW |
    And in hours ending 1 to 14:
      | input                        | for    | value |
      | submitted_load_base_schedule | LOAD_2 | 0 MW  |
    When the clock reaches 12:30
    Then the report "compliance" is empty
    Given the parameter "loads_submit_base_schedules" is yes
    Then the report "compliance" shows:
      | customer | about  | received | minutes_late |
      | C01      | LOAD_1 | missing  | 27           |

  Scenario: A submission that was too late to count is shown once, as late and not as unsent
    When the clock reaches 12:30
    And "C01" opens "base-schedule" with:
      | field    | value  |
      | resource | GEN_1  |
      | starts   | 13:00  |
      | mw       | 105 MW |
    And the clock reaches 13:00
    Then the case is "too_late"
    And the report "compliance" shows:
      | filing      | received | minutes_late |
      | CASE-000001 | 12:30    | 27           |

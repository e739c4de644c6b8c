Feature: Performance of suppliers (E.4 to E.7)
  At 13:10 the area calls for 50 MW. C02 is asked for 40% of it, three parts from GEN_2 and one from HYDRO_2. C04 is asked
  for 10%, from its load. All three are on their basepoints before, and on their setpoints from 13:15.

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
    And for the day:
      | input                | for     | value |
      | participation_factor | GEN_2   | 3     |
      | participation_factor | HYDRO_2 | 1     |
      | participation_factor | LOAD_4  | 1     |
    And the list "deployments" has:
      | deployment | kind        | time  | mw |
      | TRIP       | contingency | 13:10 | 50 |
    And the inputs:
      | input         | for     | when                   | value  |
      | actual_output | GEN_2   | from 13:00 until 13:15 | 500 MW |
      | actual_output | GEN_2   | from 13:15 until 14:00 | 515 MW |
      | actual_output | HYDRO_2 | from 13:00 until 13:15 | 300 MW |
      | actual_output | HYDRO_2 | from 13:15 until 14:00 | 305 MW |
      | actual_output | LOAD_4  | from 13:00 until 13:15 | 500 MW |
      | actual_output | LOAD_4  | from 13:15 until 14:00 | 495 MW |

  Scenario: A setpoint is the basepoint and the resource's part of the dynamic schedule
    Then the report "setpoints" at 13:10 shows:
      | resource | basepoint | setpoint | recovery_error |
      | GEN_2    | 500 MW    | 515 MW   | -15 MW         |
      | HYDRO_2  | 300 MW    | 305 MW   | -5 MW          |
      | LOAD_4   | 500 MW    | 495 MW   | -5 MW          |
    And the report "dynamic_schedules" at 13:10 shows:
      | customer | dynamic_schedule |
      | BPA      | 25 MW            |
      | C02      | 20 MW            |
      | C04      | 5 MW             |
    And the value of "setpoint" for "GEN_2" at 13:09:50 is 500 MW

  Scenario Outline: A supplier is asked for no more than its requirement (E.4.c)
    Given the list "deployments" has:
      | deployment | mw   |
      | TRIP       | <mw> |
    Then the value of "dynamic_schedule" for "C02" at 13:10 is <asked>

    Examples:
      | mw | asked   |
      | 74 | 29.6 MW |
      | 76 | 30 MW   |

  Scenario Outline: A signal lasts for its hour, the next too after minute 30, or 65 minutes for reserve sharing (E.4)
    Given the list "deployments" has:
      | deployment | kind   | time   |
      | TRIP       | <kind> | <time> |
    Then the value of "deployment_requirement" at <last> is 50 MW
    And the value of "deployment_requirement" at <after> is 0 MW

    Examples:
      | kind        | time  | last     | after |
      | contingency | 13:30 | 13:59:50 | 14:00 |
      | contingency | 13:31 | 14:59:50 | 15:00 |
      | sharing     | 13:10 | 14:14:50 | 14:15 |

  Scenario Outline: Recovery error is recorded to a tenth of a MW, and a factor below 100% is a strike (E.6.b)
    Given from 13:15 until 14:00:
      | input         | for    | value    |
      | actual_output | LOAD_4 | <actual> |
    When the clock reaches 14:00
    And the day is watched
    Then the value of "compliance_factor" for "TRIP, LOAD_4" is <factor>
    And "C04" <told> "has strike 1 of 6"
    And "C02" was not told "strike"

    Examples:
      | actual    | factor | told         |
      | 495.04 MW | 100%   | was not told |
      | 495.05 MW | 99.8%  | was told     |
      | 498 MW    | 94%    | was told     |

  Scenario Outline: The setpoint must be reached before ten minutes have passed (C.28 and E.6)
    Given from 13:15 until <reached>:
      | input         | for   | value  |
      | actual_output | GEN_2 | 510 MW |
    When the clock reaches 14:00
    And the day is watched
    Then "C02" <told> "for the hour from 2025-06-03 13:00 PDT (response)"

    Examples:
      | reached  | told         |
      | 13:19:50 | was not told |
      | 13:20    | was told     |

  # GEN_2 was 2 MW over before, and comes to 1 MW over: (50 - 1) / 50.
  Scenario: The factor is measured from the error before the signal
    Given the inputs:
      | input         | for   | when                   | value  |
      | actual_output | GEN_2 | from 13:09 until 13:10 | 502 MW |
      | actual_output | GEN_2 | from 13:15 until 14:00 | 516 MW |
    Then the report "compliance_factors" shows:
      | resource | error_before | greatest_error | compliance_factor |
      | GEN_2    | 2 MW         | 1 MW           | 98%               |
      | HYDRO_2  | 0 MW         | 0 MW           | 100%              |
      | LOAD_4   | 0 MW         | 0 MW           | 100%              |

  Scenario Outline: The response must be kept up until the signal ends (C.28)
    Given from <start> until <end>:
      | input         | for   | value    |
      | actual_output | GEN_2 | 514.9 MW |
    When the clock reaches 14:30
    And the day is watched
    Then "C02" <told> "has strike 1"

    Examples:
      | start    | end   | told         |
      | 13:59:50 | 14:00 | was told     |
      | 14:00    | 14:10 | was not told |

  # From 13:15 the two signals ask 28 MW of C02 and 7 MW of C04, which they give from 13:22.
  Scenario: Two signals within ten minutes are judged together, from the second
    Given the list "deployments" has:
      | deployment | kind        | time  | mw |
      | AGAIN      | contingency | 13:15 | 20 |
    And from 13:22 until 14:00:
      | input         | for     | value  |
      | actual_output | GEN_2   | 521 MW |
      | actual_output | HYDRO_2 | 307 MW |
      | actual_output | LOAD_4  | 493 MW |
    Then the report "performance" shows:
      | deployment | customer | compliance_factor | failed |
      | AGAIN      | C02      | 100%              | no     |
      | AGAIN      | C04      | 100%              | no     |

  Scenario: A supplier that responds as a system is judged by its control error (E.7)
    Given for the day:
      | input                | for     | value |
      | participation_factor | GEN_2   | 0     |
      | participation_factor | HYDRO_2 | 0     |
    And the inputs:
      | input        | for | when                   | value |
      | system_error | C02 | from 13:00 until 13:10 | 0 MW  |
      | system_error | C02 | from 13:10 until 14:00 | -4 MW |
    Then the report "performance" shows:
      | customer | compliance_factor | failed |
      | C02      | 92%               | yes    |
      | C04      | 100%              | no     |

  Scenario: Missing telemetry is neither a pass nor a strike
    Given unstated inputs are missing
    And the list "deployments" has:
      | deployment | time  |
      | TRIP       | 16:10 |
    When the clock reaches 19:00
    And the day is watched
    Then "operator" was told "actual_output is missing for resource GEN_2"
    And "C02" was not told "strike"

  Scenario Outline: Too little capacity or transmission in an hour is a strike (C.13 and C.33)
    Given in hours ending 8 to 10:
      | input   | for | value |
      | <input> | C02 | <mw>  |
    When the clock reaches 12:00
    And the day is watched
    And the day is watched
    Then "C02" <told> "has strike 3 of 6"
    And "C02" was not told "has strike 4"

    Examples:
      | input             | mw      | told         |
      | reserve_capacity  | 30 MW   | was not told |
      | reserve_capacity  | 29.9 MW | was told     |
      | firm_transmission | 30 MW   | was not told |
      | firm_transmission | 29.9 MW | was told     |

  Scenario: An hour with several failures is one strike (C.13)
    Given in hour ending 14:
      | input             | for   | value  |
      | reserve_capacity  | C02   | 10 MW  |
      | firm_transmission | C02   | 10 MW  |
      | actual_output     | GEN_2 | 500 MW |
    When the clock reaches 14:00
    And the day is watched
    Then the report "strikes" shows:
      | supplier | hour  | cause    |
      | C02      | 13:00 | capacity |

  Scenario Outline: A capability test is judged from telemetry (C.29 and C.30)
    Given the inputs:
      | input         | for    | when                   | value    |
      | actual_output | LOAD_4 | from 09:00 until 09:08 | 500 MW   |
      | actual_output | LOAD_4 | from 09:08 until 09:15 | <actual> |
    When the clock reaches 09:05
    And "operator" opens "capability-test" for "C04" with:
      | field | value  |
      | mw    | 7.5 MW |
    And the clock reaches 09:14:59
    And "operator" sends "judge"
    Then the event is refused with "The recovery time has run"
    When the clock reaches 09:15
    And the day is watched
    Then the case "CASE-000001" is "<state>"
    And "C04" was told "You <state> the capability test"
    And "C04" <told> "(test)"
    And "C04" was not told "has strike 2"
    And the value of "dynamic_schedule" for "C02" at 09:06 is 0 MW

    Examples:
      | actual   | state  | told         |
      | 492.5 MW | passed | was not told |
      | 492.6 MW | failed | was told     |

  Scenario: A capability test stays open while its telemetry is short, or if a contingency overtakes it
    Given unstated inputs are missing
    And the inputs:
      | input         | for    | when                      | value  |
      | actual_output | LOAD_4 | from 09:00 until 09:14:50 | 490 MW |
    When the clock reaches 09:05
    And "operator" opens "capability-test" for "C04" with:
      | field | value  |
      | mw    | 7.5 MW |
    And the clock reaches 13:05
    And "operator" opens "capability-test" for "C04" with:
      | field | value |
      | mw    | 1 MW  |
    And the clock reaches 14:00
    And the day is watched
    Then the case "CASE-000001" is "testing"
    And "operator" was told "actual_output is missing for resource LOAD_4 at 2025-06-03 09:14:50"
    And the case "CASE-000002" is "testing"
    When "operator" sends "judge" in "CASE-000002"
    Then the event is refused with "no other signal overtook the test"

  Scenario Outline: Staff can judge a capability test themselves (C.29 and C.30)
    When the clock reaches 09:05
    And "operator" opens "capability-test" for "C02" with:
      | field | value |
      | mw    | 30 MW |
    And the clock reaches 09:30
    And "operator" sends "conclude" with:
      | field      | value       |
      | delivered  | <delivered> |
      | reached_at | <time>      |
    Then the case "CASE-000001" is "<state>"
    And "C02" <told> "has strike 1"

    Examples:
      | delivered | time     | state  | told         |
      | 30 MW     | 09:15    | passed | was not told |
      | 30 MW     | 09:15:01 | failed | was told     |
      | 29.9 MW   | 09:15    | failed | was told     |

Feature: Qualification and performance tracking (5.4.1 and 5.9)

  Background:
    Given the tariff "rto-west" on 2025-06-03
    And for the day:
      | input         | for               | value |
      | reserve_award | GEN_A, regulation | 10 MW |

  Scenario Outline: Regulation needs a tested resource that follows AGC
    When "C02" opens "qualification" with:
      | field       | value      |
      | resource    | GEN_B      |
      | product     | regulation |
      | follows_agc | <agc>      |
    And "operator" sends "decide" with:
      | field           | value |
      | meets_standards | yes   |
    Then the case is "<state>"
    And the value of "is_qualified" for "GEN_B, regulation" is <agc>

    Examples:
      | agc | state     |
      | yes | qualified |
      | no  | refused   |

  Scenario Outline: A third failure in 90 days disqualifies
    Given the list "failures" has:
      | failure | resource | hour      |
      | OLD     | GEN_A    | <earlier> |
    And in hours ending 8 to 9:
      | input            | for   | value   |
      | regulation_score | GEN_A | <score> |
    When the clock reaches 12:00
    And the day is watched
    Then the value of "is_qualified" for "GEN_A, spinning" is <qualified>

    Examples:
      | earlier          | score | qualified |
      | 2025-03-05 11:00 | 74.9% | no        |
      | 2025-03-05 10:00 | 74.9% | yes       |
      | 2025-06-01 10:00 | 75%   | yes       |

  Scenario: A failure that is excused does not count
    When the clock reaches 12:00
    And "operator" opens "reserve-failure" for "C01" with:
      | field     | value |
      | resource  | GEN_A |
      | failed_at | 08:10 |
    And "operator" sends "excuse" with:
      | field  | value                |
      | reason | The signal was lost. |
    And "operator" opens "reserve-failure" for "C01" with:
      | field     | value |
      | resource  | GEN_A |
      | failed_at | 09:10 |
    Then "C01" was told "09:00 PDT. It has 1 of 3"

  Scenario: A resource requalifies after a trial of 14 days
    When "operator" opens "disqualification" for "C01" with:
      | field    | value |
      | resource | GEN_A |
    And "C01" sends "start_trial"
    And "operator" sends "fail_trial" with:
      | field  | value       |
      | reason | It tripped. |
    And "C01" sends "start_trial"
    And the clock reaches 2025-06-17 23:59:59
    And "operator" sends "requalify"
    Then the event is refused with "for the whole trial"
    When the clock reaches 2025-06-18
    And "operator" sends "requalify"
    Then the list "disqualifications" now has:
      | disqualification | in_force | from       | to         |
      | CASE-000001      | yes      | 2025-06-03 | 2025-06-17 |
      | CASE-000001      | no       | 2025-06-18 |            |

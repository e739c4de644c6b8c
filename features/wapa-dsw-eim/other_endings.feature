Feature: Cases that take a less usual course

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-03

  Scenario: A registration is refused, and the customer is told why
    When "C02" opens "resource-registration" with:
      | field     | value      |
      | name      | SUN_2      |
      | kind      | generator  |
      | priced_at | HUB        |
      | capacity  | 80 MW      |
      | variable  | yes        |
      | starts    | 2024-07-01 |
    And "operator" sends "refuse" with:
      | field  | value            |
      | reason | It has no meter. |
    Then the case is "refused"
    And "C02" was told "SUN_2 is not registered. It has no meter."

  Scenario: A dispute that is under review can still be taken up with the market operator
    Given "C02" was sent the statement "S-9" for 2024-05-17 on 2024-06-03
    When "C02" opens "allocation-dispute" with:
      | field           | value               |
      | operating_day   | 2024-05-17          |
      | bill            | S-9                 |
      | interval        | 2024-05-17 17:00    |
      | charge_type     | 64770               |
      | determinant     | Measured demand     |
      | reasons         | The pool is too big |
      | remedy          | Check the bill      |
      | supporting_data | Last week's pools   |
    And "operator" sends "post_status" with:
      | field  | value |
      | status | open  |
    And "operator" sends "refer" with:
      | field              | value   |
      | operator_statement | MO-0517 |
      | amount             | $900.00 |
    Then the case "CASE-000002" is "submitted"
    And "market_operator" was told "$900.00 of 64770 for 2024-05-17 on MO-0517"

  Rule: An application to take part in the market can end before or after its deposit

    Background:
      When "C01" opens "resource-certification" with:
        | field    | value |
        | resource | GEN_1 |

    Scenario: It is withdrawn before the deposit
      When "C01" sends "withdraw"
      Then the case is "withdrawn"

    Scenario: It is refused before the deposit
      When "operator" sends "refuse" with:
        | field  | value            |
        | reason | No deposit came. |
      Then the case is "refused"
      And "C01" was told "GEN_1 is not certified. No deposit came."

    Scenario: It is withdrawn in review
      When "operator" sends "process" with:
        | field   | value     |
        | deposit | $1,500.00 |
      And "C01" sends "withdraw"
      Then the case is "withdrawn"
      And the value of "resource.participating" for "GEN_1" is no

    Scenario: It is refused in review
      When "operator" sends "process" with:
        | field   | value     |
        | deposit | $1,500.00 |
      And "operator" sends "refuse" with:
        | field  | value                |
        | reason | It has no telemetry. |
      Then the case is "refused"
      And the value of "resource.participating" for "GEN_1" is no

  Rule: An unplanned outage stays open until both its report and its e-mail have come

    Background:
      When the clock reaches 10:20
      And "C01" opens "unplanned-outage" with:
        | field    | value      |
        | kind     | generation |
        | facility | UNIT 2     |
        | began    | 10:00      |

    Scenario: It is reported and ends before the e-mail
      When "C01" sends "report" with:
        | field       | value |
        | reported_at | 10:15 |
      And "C01" sends "end" with:
        | field | value |
        | ended | 10:18 |
      Then the case is "awaiting_email"
      When "C01" sends "follow_up"
      Then the case is "complete"

    Scenario: A generator's outage that has ended is still owed its report
      When "C01" sends "end" with:
        | field | value |
        | ended | 10:05 |
      Then the case is "open"
      When "C01" sends "follow_up"
      Then the case is "awaiting_report"

Feature: Registration and certification of resources

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-03

  Scenario: A new resource is registered, and later changed
    When "C02" opens "resource-registration" with:
      | field     | value      |
      | name      | SUN_2      |
      | kind      | generator  |
      | priced_at | HUB        |
      | capacity  | 80 MW      |
      | variable  | yes        |
      | starts    | 2024-07-01 |
    And "operator" sends "register"
    And "C02" opens "resource-registration" with:
      | field     | value      |
      | name      | SUN_2      |
      | kind      | generator  |
      | priced_at | HUB        |
      | capacity  | 120 MW     |
      | variable  | yes        |
      | starts    | 2024-09-01 |
    And "operator" sends "register"
    Then the list "resources" now has:
      | resource | customer | participating | capacity | from       | to         |
      | SUN_2    | C02      | no            | 80       | 2024-07-01 | 2024-08-31 |
      | SUN_2    | C02      | no            | 120      | 2024-09-01 |            |

  Scenario: Nobody registers over another's resource
    When "C02" opens "resource-registration" with:
      | field     | value      |
      | name      | GEN_1      |
      | kind      | generator  |
      | priced_at | HUB        |
      | capacity  | 80 MW      |
      | variable  | no         |
      | starts    | 2024-07-01 |
    Then the event is refused with "another customer's resource"

  Scenario: Nobody registers over a resource that is to be another's
    Given the list "resources" has:
      | resource | customer | kind      | node | participating | from       |
      | SUN_1    | C01      | generator | HUB  | no            | 2025-08-01 |
    When "C02" opens "resource-registration" with:
      | field     | value      |
      | name      | SUN_1      |
      | kind      | load       |
      | priced_at | HUB        |
      | capacity  | 5 MW       |
      | variable  | no         |
      | starts    | 2024-07-01 |
    Then the event is refused with "another customer from a later day"

  Scenario Outline: An application is taken up once the deposit is paid
    When "C01" opens "resource-certification" with:
      | field    | value |
      | resource | GEN_1 |
    And "operator" sends "process" with:
      | field   | value     |
      | deposit | <deposit> |
    Then <outcome>

    Examples:
      | deposit   | outcome                                         |
      | $1,500.00 | the case is "in_review"                         |
      | $1,499.99 | the event is refused with "The deposit is paid" |

  Scenario: An outside resource needs a pseudo-tie, at its own cost, and once certified gets no imbalance line
    Given in hour ending 14:
      | input                    | for   | value   |
      | generation_base_schedule | GEN_1 | 100 MW  |
      | generation_meter         | GEN_1 | 105 MWh |
      | rtd_price                | HUB   | $24/MWh |
    When "C01" opens "resource-certification" with:
      | field    | value |
      | resource | GEN_1 |
      | external | yes   |
    And "operator" sends "process" with:
      | field   | value     |
      | deposit | $1,500.00 |
    And "operator" sends "review" with:
      | field       | value      |
      | metered     | yes        |
      | telemetered | yes        |
      | starts      | 2024-06-03 |
    And charge type "64750" is settled
    Then "C01" was told "or pseudo-tied into it"
    And "C01" is credited $120.00
    When "operator" sends "tie" with:
      | field       | value     |
      | pseudo_tied | yes       |
      | tie_costs   | $9,200.00 |
    And "operator" sends "review" with:
      | field       | value      |
      | metered     | yes        |
      | telemetered | yes        |
      | starts      | 2024-06-03 |
    And charge type "64750" is settled
    Then the case is "certified"
    And "C01" owes nothing
    And the adjustments are:
      | customer | code       | amount    |
      | C01      | PSEUDO-TIE | $9,200.00 |
    When "C01" sends "leave" with:
      | field  | value      |
      | starts | 2024-08-01 |
    Then the list "resources" now has:
      | resource | participating | from       | to         |
      | GEN_1    | no            |            | 2024-06-02 |
      | GEN_1    | yes           | 2024-06-03 | 2024-07-31 |
      | GEN_1    | no            | 2024-08-01 |            |

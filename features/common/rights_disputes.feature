Feature: Certification and translation disputes

  Background:
    Given a blank tariff on 2024-08-05
    And the tariff includes "rules/common/adjustments.yaml" and "protocols/common/disputes.yaml"
    And the tariff includes "protocols/common/rights_disputes.yaml"
    And the list "transmission_rights" has:
      | right | customer | certified | translated | from       | to         |
      | R1    | C01      | 100 MW    | 90 MW      | 2024-01-01 | 2024-12-31 |
      | R2    | C02      | 50 MW     |            |            |            |

  Scenario Outline: A grant corrects the right from the day in dispute, and an award can correct it again
    When "C01" opens "<protocol>" with:
      | field           | value              |
      | right           | R1                 |
      | effective       | 2024-07-01         |
      | reasons         | The contract grew  |
      | remedy          | Raise it           |
      | supporting_data | The second annex   |
    And "operator" sends "grant" with:
      | field      | value   |
      | corrected  | 110 MW  |
      | resolution | In part |
    Then the list "transmission_rights" now has:
      | right | customer | <changed> | <kept>  | from       | to         |
      | R1    | C01      | <before>  | <other> | 2024-01-01 | 2024-06-30 |
      | R1    | C01      | 110 MW    | <other> | 2024-07-01 | 2024-12-31 |
    When "C01" sends "request_arbitration" with:
      | field  | value    |
      | ground | <ground> |
    And "arbitrator" sends "award" with:
      | field          | value     |
      | decision       | In full   |
      | awarded        | 120.5 MW  |
      | costs          | $6,000.00 |
      | customer_share | 25%       |
    Then the list "transmission_rights" now has:
      | right | <changed> | <kept>  | from       | to         |
      | R1    | <before>  | <other> | 2024-01-01 | 2024-06-30 |
      | R1    | 120.5 MW  | <other> | 2024-07-01 | 2024-12-31 |
    And the adjustments are:
      | customer | code     | amount    |
      | C01      | ADR-COST | $1,500.00 |

    Examples:
      | protocol              | ground        | changed    | before | kept       | other  |
      | certification-dispute | certification | certified  | 100 MW | translated | 90 MW  |
      | translation-dispute   | translation   | translated | 90 MW  | certified  | 100 MW |

  Scenario Outline: A customer disputes only a right that it holds on that day
    When "C01" opens "certification-dispute" with:
      | field     | value       |
      | right     | <right>     |
      | effective | <effective> |
    Then the event is refused with "the condition own_right is not met"

    Examples:
      | right | effective  |
      | R2    | 2024-07-01 |
      | R1    | 2023-12-31 |

  Scenario: An incomplete dispute is returned, and lapses after ten business days
    When "C02" opens "translation-dispute" with:
      | field     | value      |
      | right     | R2         |
      | effective | 2024-07-01 |
    Then "C02" was told "it lacks reasons, remedy, supporting_data"
    When the clock reaches 2024-08-19 23:59
    Then the case is "returned"
    When the clock reaches 2024-08-20
    Then the case is "lapsed"

  Scenario: A denial that the arbitrator upholds leaves the right alone
    When "C02" opens "certification-dispute" with:
      | field           | value        |
      | right           | R2           |
      | effective       | 2024-07-01   |
      | reasons         | It is low    |
      | remedy          | Raise it     |
      | supporting_data | The contract |
    And "operator" sends "deny" with:
      | field      | value       |
      | resolution | It is right |
    And "C02" sends "request_arbitration" with:
      | field  | value         |
      | ground | certification |
    And "arbitrator" sends "award" with:
      | field          | value     |
      | decision       | Upheld    |
      | costs          | $2,000.00 |
      | customer_share | 50%       |
    Then the list "transmission_rights" now has:
      | right | certified |
      | R2    | 50 MW     |
    And "operator" was told "C02 bears 50 % of the arbitrator's costs of $2,000.00"

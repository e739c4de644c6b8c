Feature: A dispute that is under review, or in arbitration
  Each dispute is made on Monday, July 1, 2024. July 4 is a holiday.

  Background:
    Given a blank tariff on 2024-07-01
    And the tariff includes "rules/common/adjustments.yaml" and "protocols/common/disputes.yaml"

  Rule: A billing dispute whose status is posted goes on as before

    Background:
      Given "C01" was sent the invoice "INV-000007" for 2024-06-03 on 2024-06-24
      When "C01" opens "billing-dispute" with:
        | field         | value            |
        | operating_day | 2024-06-03       |
        | bill          | INV-000007       |
        | interval      | 2024-06-03 08:00 |
        | charge_type   | MISC-ADJ         |
        | determinant   | The price        |
        | reasons       | It is too high   |
        | remedy        | A lower one      |
      And "C01" sends "submit" with:
        | field           | value            |
        | supporting_data | The posted price |
      And "operator" sends "post_status" with:
        | field  | value |
        | status | open  |

    Scenario: More is added and the status changes, but the resolution is still due in thirty business days
      When the clock reaches 2024-07-22
      And "C01" sends "add_information" with:
        | field       | value                   |
        | information | The price was corrected |
      And "operator" sends "post_status" with:
        | field  | value    |
        | status | deferred |
      Then "operator" was told "The price was corrected"
      And "C01" was told "The dispute is deferred. Its resolution is due by the end of 2024-08-13"
      When the clock reaches 2024-08-14
      Then "C01" was told "A resolution was due by the end of 2024-08-13"
      And the case is "under_review"

    Scenario: A credit is granted, and stands after ten business days
      When "operator" sends "grant" with:
        | field      | value   |
        | credit     | $250.00 |
        | resolution | Agreed  |
      And the clock reaches 2024-07-16 23:59
      Then the case is "granted"
      When the clock reaches 2024-07-17
      Then the case is "closed"
      And the adjustments are:
        | customer | code     | amount   |
        | C01      | MISC-ADJ | -$250.00 |

    Scenario: A resettlement is granted
      When "operator" sends "grant_resettlement" with:
        | field      | value               |
        | resolution | The price was wrong |
      Then 2024-06-03 is to be resettled
      And there are no adjustments

    Scenario: The customer withdraws
      When "C01" sends "withdraw"
      Then the case is "withdrawn"
      And "operator" was told "C01 has withdrawn the dispute"

    # Ninety days from July 1 is September 29.
    Scenario: After a denial, a slow arbitrator hears more and finds for the operator
      When "operator" sends "deny" with:
        | field      | value           |
        | resolution | The price holds |
      And "C01" sends "request_arbitration" with:
        | field  | value |
        | ground | price |
      And "C01" sends "add_information" with:
        | field       | value     |
        | information | Our brief |
      And the clock reaches 2024-09-30
      Then "operator" was told "Our brief"
      And "arbitrator" was told "A decision was due by the end of 2024-09-29"
      When "arbitrator" sends "post_arbitration_status" with:
        | field  | value    |
        | status | deferred |
      And "operator" sends "add_information" with:
        | field       | value     |
        | information | Our reply |
      And "arbitrator" sends "post_arbitration_status" with:
        | field  | value |
        | status | open  |
      And "arbitrator" sends "award" with:
        | field      | value           |
        | decision   | The price holds |
        | prevailing | operator        |
        | costs      | $3,000.00       |
      Then "C01" was told "Our reply"
      And "C01" was told "The arbitration is open"
      And the case is "arbitrated"
      And the adjustments are:
        | customer | code     | amount    |
        | C01      | ADR-COST | $3,000.00 |

  Rule: An incomplete billing dispute need not be finished

    Scenario: It is withdrawn while it stands returned
      When "C01" opens "billing-dispute" with:
        | field   | value          |
        | reasons | It is too high |
      Then the case is "returned"
      When "C01" sends "withdraw"
      Then the case is "withdrawn"

  Rule: Timeliness can be ruled on after the arbitrator has posted a status

    Scenario: A customer that loses bears the share that the arbitrator sets
      Given "C01" was sent the statement "S-1" for 2024-05-01 on 2024-05-15
      When "C01" opens "billing-dispute" with:
        | field | value |
        | bill  | S-1   |
      And "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | timeliness |
      And "arbitrator" sends "post_arbitration_status" with:
        | field  | value |
        | status | open  |
      And "arbitrator" sends "rule_on_timeliness" with:
        | field            | value       |
        | decision         | It was late |
        | prevailing       | operator    |
        | costs            | $800.00     |
        | timeliness_share | 75%         |
      Then the case is "arbitrated"
      And the adjustments are:
        | customer | code     | amount  |
        | C01      | ADR-COST | $600.00 |

  Rule: A dispute of a right is returned until it is complete

    Background:
      Given the tariff includes "protocols/common/rights_disputes.yaml"
      And the list "transmission_rights" has:
        | right | customer | certified |
        | R1    | C01      | 100 MW    |
      When "C01" opens "certification-dispute" with:
        | field     | value             |
        | right     | R1                |
        | effective | 2024-07-01        |
        | reasons   | The contract grew |
      And "C01" sends "submit" with:
        | field     | value      |
        | right     | R1         |
        | effective | 2024-07-01 |
        | remedy    | Raise it   |

    Scenario: It can be withdrawn meanwhile
      Then the case is "returned"
      When "C01" sends "withdraw"
      Then the case is "withdrawn"

    Scenario: Once complete it is reviewed, and a grant stands after ten business days
      When "C01" sends "submit" with:
        | field           | value            |
        | right           | R1               |
        | effective       | 2024-07-01       |
        | supporting_data | The second annex |
      And "operator" sends "post_status" with:
        | field  | value |
        | status | open  |
      And "operator" sends "grant" with:
        | field      | value   |
        | resolution | Decided |
        | corrected  | 110 MW  |
      And the clock reaches 2024-07-17
      Then the case is "closed"
      And the value of "right.certified" for "R1" is 110 MW

    Scenario: A denial stands after ten business days
      When "C01" sends "submit" with:
        | field           | value            |
        | right           | R1               |
        | effective       | 2024-07-01       |
        | supporting_data | The second annex |
      And "operator" sends "deny" with:
        | field      | value            |
        | resolution | It is not signed |
      And the clock reaches 2024-07-17
      Then the case is "closed"
      And the value of "right.certified" for "R1" is 100 MW

    Scenario: An arbitrator who has posted a status sets the value
      When "C01" sends "submit" with:
        | field           | value            |
        | right           | R1               |
        | effective       | 2024-07-01       |
        | supporting_data | The second annex |
      And "operator" sends "deny" with:
        | field      | value            |
        | resolution | It is not signed |
      And "C01" sends "request_arbitration" with:
        | field  | value         |
        | ground | certification |
      And "arbitrator" sends "post_arbitration_status" with:
        | field  | value |
        | status | open  |
      And "arbitrator" sends "award" with:
        | field          | value     |
        | decision       | It binds  |
        | awarded        | 115 MW    |
        | costs          | $2,000.00 |
        | customer_share | 50%       |
      Then the value of "right.certified" for "R1" is 115 MW
      And the adjustments are:
        | customer | code     | amount    |
        | C01      | ADR-COST | $1,000.00 |

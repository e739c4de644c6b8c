Feature: A billing dispute that comes late
  A statement of June 17, 2024 can be disputed through July 2. June 19 and July 4 are holidays.

  Background:
    Given a blank tariff on 2024-06-03
    And the tariff includes "rules/common/adjustments.yaml" and "protocols/common/disputes.yaml"
    And "C01" was sent the statement "S-1" for 2024-06-03 on 2024-06-17
    When the clock reaches 2024-07-03

  Rule: It is rejected on the record, and only its timeliness can be arbitrated

    Background:
      When "C01" opens "billing-dispute" with:
        | field           | value                 |
        | operating_day   | 2024-06-03            |
        | bill            | S-1                   |
        | interval        | 14:00                 |
        | charge_type     | MISC-ADJ              |
        | determinant     | load_meter            |
        | reasons         | The meter was misread |
        | remedy          | A credit              |
        | supporting_data | Our own log           |

    Scenario: Both parties are told, and the case closes if nothing follows
      Then the case is "late"
      And "C01" was told "rejected as late, since it was due by the end of 2024-07-02"
      And "operator" was told "may be requested until the end of 2024-07-18"
      When the clock reaches 2024-07-19
      Then the case is "closed"

    Scenario: Arbitration is no way round the deadline
      When "C01" sends "request_arbitration" with:
        | field  | value |
        | ground | price |
      Then the event is refused with "the condition fitting_ground is not met"
      When "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | timeliness |
      And "arbitrator" sends "award" with:
        | field      | value    |
        | decision   | A credit |
        | prevailing | customer |
        | costs      | $100.00  |
      Then the event is refused with "the condition on_the_merits is not met"

    Scenario: A customer that loses bears the costs
      When "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | timeliness |
      And "arbitrator" sends "rule_on_timeliness" with:
        | field      | value       |
        | decision   | It was late |
        | prevailing | operator    |
        | costs      | $400.00     |
      Then the case is "arbitrated"
      And the adjustments are:
        | customer | code     | amount  |
        | C01      | ADR-COST | $400.00 |

    Scenario: A dispute that is found timely is heard, and its merits can be arbitrated in turn
      When "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | timeliness |
      And the clock reaches 2024-07-08
      And "arbitrator" sends "rule_on_timeliness" with:
        | field            | value                   |
        | decision         | The statement came late |
        | prevailing       | customer                |
        | costs            | $400.00                 |
        | timeliness_share | 25%                     |
      Then the case has the deadlines:
        | deadline       | due        |
        | status_due     | 2024-07-17 |
        | resolution_due | 2024-08-19 |
      When "operator" sends "deny" with:
        | field      | value           |
        | resolution | The meter holds |
      And "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | meter_data |
      And "arbitrator" sends "award" with:
        | field      | value             |
        | decision   | The meter was off |
        | prevailing | customer          |
        | costs      | $900.00           |
      Then the adjustments are:
        | customer | code     | amount  |
        | C01      | ADR-COST | $100.00 |

  Rule: One that is found timely must still be complete

    Scenario: It has ten business days from the ruling
      When "C01" opens "billing-dispute" with:
        | field | value |
        | bill  | S-1   |
      And "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | timeliness |
      And the clock reaches 2024-07-08
      And "arbitrator" sends "rule_on_timeliness" with:
        | field      | value                   |
        | decision   | The statement came late |
        | prevailing | customer                |
        | costs      | $400.00                 |
      Then the case is "returned"
      And "C01" was told "Complete it by the end of 2024-07-22"

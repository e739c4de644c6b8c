Feature: Reports of contingencies (A.9 to A.12)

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

  Scenario Outline: A report within four minutes is covered, and is billed with no file imported
    When the clock reaches <time>
    And "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
    And charge type "OR-ENERGY" is settled
    Then the case is "<state>"
    And "C01" is charged <amount>

    Examples:
      | time     | state   | amount    |
      | 13:14:00 | covered | $1,500.00 |
      | 13:14:01 | late    | $0.00     |

  Scenario Outline: A late report is left to the dispatcher, and shows in the compliance report
    When the clock reaches 13:20
    And "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
    And "operator" sends "<event>"
    And charge type "OR-ENERGY" is settled
    Then "C01" is charged <amount>
    And the value of "dynamic_schedule" for "C02" at 13:20 is <asked>
    And the report "compliance" shows:
      | customer | about | minutes_late |
      | C01      | GEN_1 | 6            |

    Examples:
      | event   | amount    | asked |
      | cover   | $1,500.00 | 24 MW |
      | decline | $0.00     | 0 MW  |

  Scenario: A report needs its facts
    When the clock reaches 13:12
    And "C01" opens "contingency" with:
      | field    | value |
      | resource | GEN_1 |
      | occurred | 13:10 |
    Then the event is refused with "needs the field reason"

  Scenario: A loss beyond any unit's is refused
    When the clock reaches 13:12
    And "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 3000.001 MW      |
      | needed_until | 14:00            |
    Then the event is refused with "no more than a unit can lose"
    When "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 3000 MW          |
      | needed_until | 14:00            |
    Then the case is "covered"

  Scenario: One contingency is reported once, and by the unit's own customer
    When the clock reaches 13:12
    And "C02" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
    Then the event is refused with "The unit is the customer's generator"
    When "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
    And "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
    Then the event is refused with "It has not been reported already"

  Scenario Outline: Reserves can be asked for into the next hour only after minute 30
    When the clock reaches 13:32
    And "C01" opens "contingency" with:
      | field        | value      |
      | plant        | River Bend |
      | resource     | GEN_1      |
      | occurred     | <occurred> |
      | reason       | Trip       |
      | mw           | 60 MW      |
      | needed_until | <until>    |
    Then <outcome>

    Examples:
      | occurred | until | outcome                                             |
      | 13:30    | 14:00 | the case is "covered"                               |
      | 13:30    | 14:01 | the event is refused with "no longer than they can" |
      | 13:31    | 15:00 | the case is "covered"                               |
      | 13:31    | 15:01 | the event is refused with "no longer than they can" |

  Scenario: Another way of reporting needs approval after a site visit, and can be revoked
    When the clock reaches 13:12
    And "C01" opens "notification-method" with:
      | field  | value       |
      | method | Auto-dialer |
    And "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
      | method       | Auto-dialer      |
    Then the event is refused with "by an approved method"
    When "operator" sends "approve" with:
      | field   | value      |
      | visited | 2025-06-04 |
    Then the event is refused with "The site visit has been made"
    When "operator" sends "approve" with:
      | field   | value      |
      | visited | 2025-06-03 |
    And "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
      | method       | Auto-dialer      |
    Then the case is "covered"
    When "operator" sends "revoke" in "CASE-000001" with:
      | field  | value             |
      | reason | It jams the line. |
    Then the list "notifiers" now has:
      | notifier    | approved | from       | to |
      | CASE-000001 | no       | 2025-06-03 |    |

  Scenario: A proposed way of reporting can be refused
    When "C01" opens "notification-method" with:
      | field  | value |
      | method | Fax   |
    And "operator" sends "refuse" with:
      | field  | value     |
      | reason | Too slow. |
    Then "C01" was told "may not report contingencies by Fax"

  Scenario Outline: Reserves do not cover an outside unit, or a customer that supplies independently (B.5 and C.25)
    Given the list "resources" has:
      | resource | outside   |
      | GEN_1    | <outside> |
    And the list "customers" has:
      | customer | independent   |
      | C01      | <independent> |
    When the clock reaches 13:12
    And "C01" opens "contingency" with:
      | field        | value            |
      | plant        | River Bend       |
      | resource     | GEN_1            |
      | occurred     | 13:10            |
      | reason       | Boiler tube leak |
      | mw           | 60 MW            |
      | needed_until | 14:00            |
    Then the event is refused with "The unit is in the control area"

    Examples:
      | outside | independent |
      | yes     | no          |
      | no      | yes         |

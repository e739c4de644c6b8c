Feature: Elections (B.3)
  An election period began on 1 October 2023, and the next begins on 1 October 2025. C02 is approved for both reserves,
  and C04 for supplemental reserve.

  Background:
    Given the tariff "bpa-reserves" on 2024-01-15

  Scenario Outline: An election is due by May 1
    When the clock reaches <time>
    And "C01" opens "election" with:
      | field    | value |
      | spinning | C02   |
    Then <outcome>

    Examples:
      | time                | outcome                                   |
      | 2025-05-01 23:59:59 | the case is "under_review"                |
      | 2025-05-02          | the event is refused with "made by May 1" |

  Scenario Outline: Inside a period, a customer can only change from one supplier other than BPA to another
    When the clock reaches <day>
    And "<customer>" opens "election" with:
      | field        | value      |
      | supplemental | <supplier> |
    Then <outcome>

    Examples:
      | day        | customer | supplier | outcome                                               |
      | 2024-09-30 | C01      | C02      | the event is refused with "made by May 1"             |
      | 2024-04-01 | C01      | C02      | the event is refused with "Inside an election period" |
      | 2024-04-01 | C03      | BPA      | the event is refused with "Inside an election period" |
      | 2024-04-01 | C03      | C04      | the case is "under_review"                            |
      | 2024-10-01 | C01      | C02      | the case is "under_review"                            |
      | 2024-10-01 | C03      | BPA      | the case is "elected"                                 |
      | 2024-10-01 | C03      | C02      | the event is refused with "It changes a supplier"     |

  Scenario Outline: BPA's finding is due by July 1 for a customer that leaves it, and by September 1 otherwise
    When the clock reaches 2025-04-01
    And "<customer>" opens "election" with:
      | field        | value |
      | supplemental | C04   |
    And the clock reaches <last> 23:59:59
    Then "operator" was not told "was due by"
    When the clock reaches <next>
    Then "operator" was told "was due by the end of <last>"

    Examples:
      | customer | last       | next       |
      | C01      | 2025-07-01 | 2025-07-02 |
      | C03      | 2025-09-01 | 2025-09-02 |

  Scenario Outline: The supplier changes on October 1 if the interfaces were tested before then (B.3.b.iv)
    When the clock reaches 2025-04-01
    And "C03" opens "election" with:
      | field        | value   |
      | supplemental | C04     |
      | agreement    | TP-2025 |
    And "operator" sends "accept" with:
      | field          | value      |
      | implementation | 2025-09-15 |
    And the clock reaches <time>
    And "operator" sends "confirm"
    Then <outcome>
    And the list "customers" now has:
      | customer | spinning_supplier | supplemental_supplier | from       | to         |
      | C03      | C02               | C02                   |            | 2025-09-30 |
      | C03      | C02               | <supplier>            | 2025-10-01 |            |

    Examples:
      | time                | outcome                                    | supplier |
      | 2025-09-30 23:59:59 | the case is "elected"                      | C04      |
      | 2025-10-01          | the event is refused with "cannot be sent" | BPA      |

  Scenario Outline: The supplier must be approved for that reserve, and a third party needs an agreement (B.2 and C.11)
    When the clock reaches 2025-04-01
    And "C01" opens "election" with:
      | field  | value |
      | <half> | C04   |
    And "operator" sends "accept" with:
      | field          | value       |
      | implementation | 2025-09-15  |
      | agreement      | <agreement> |
    Then <outcome>

    Examples:
      | half         | agreement | outcome                                               |
      | supplemental | TP-2025   | the case is "implementing"                            |
      | supplemental |           | the event is refused with "a written agreement"       |
      | spinning     | TP-2025   | the event is refused with "approved for that reserve" |

  Scenario: Arrangements that are not comparable leave the customer with BPA (B.3.b.iii)
    When the clock reaches 2025-04-01
    And "C03" opens "election" with:
      | field    | value |
      | spinning | C03   |
    And "operator" sends "reject" with:
      | field  | value                |
      | reason | It has no telemetry. |
    Then the list "customers" now has:
      | customer | spinning_supplier | supplemental_supplier | from       | to         |
      | C03      | C02               | C02                   |            | 2025-09-30 |
      | C03      | BPA               | C02                   | 2025-10-01 |            |

  Scenario: A customer has one election at a time
    When the clock reaches 2025-04-01
    And "C01" opens "election" with:
      | field    | value |
      | spinning | C02   |
    And "C01" opens "election" with:
      | field        | value |
      | supplemental | C02   |
    Then the event is refused with "no other election"
    When "C01" sends "withdraw"
    And "C01" opens "election" with:
      | field        | value |
      | supplemental | C02   |
    Then the case is "under_review"

  Scenario: A customer that can no longer be supplied goes to BPA for the rest of the period (B.3.c.vii)
    When "operator" opens "fallback" for "C03" with:
      | field  | value                   |
      | reason | Its contract has ended. |
    Then the list "customers" now has:
      | customer | spinning_supplier | from       | to         |
      | C03      | C02               |            | 2024-01-15 |
      | C03      | BPA               | 2024-01-16 | 2025-09-30 |
      | C03      | C02               | 2025-10-01 |            |

  Scenario: A second election leaves the first one's choice alone
    When the clock reaches 2025-02-03
    And "C03" opens "election" with:
      | field    | value |
      | spinning | BPA   |
    And "C03" opens "election" with:
      | field        | value |
      | supplemental | BPA   |
    Then the values are:
      | formula                     | for | when          | value |
      | spinning_supplier_today     | C03 | on 2025-10-01 | BPA   |
      | supplemental_supplier_today | C03 | on 2025-10-01 | BPA   |

  Scenario: A customer that fell back to BPA can elect to stay there in the next period
    When the clock reaches 2025-02-03
    And "operator" opens "fallback" for "C03" with:
      | field  | value               |
      | reason | Its agreement ends. |
    And "C03" opens "election" with:
      | field        | value |
      | spinning     | BPA   |
      | supplemental | BPA   |
    Then the value of "spinning_supplier_today" for "C03" on 2025-10-01 is BPA

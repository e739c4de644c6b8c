Feature: Auctions of transmission rights
  The worked examples of the Reconfiguration Service paper, Appendices A to C, and the decisions that go beyond them.
  Each network has three buses and three equal lines, so two thirds of a transfer take the short way.
  A price is per MW for the whole product. A positive amount is owed by the customer.

  Background:
    Given the tariff "grid-west" on 2025-06-09
    And the list "customers" has:
      | customer | name        | kind    |
      | R3A      | R3A account | account |

  Rule: Existing rights net, and IWRs use up only the directions that they load (Appendix A)

    # ETR3 was for 60 MW. The 30 that were traded are IWR1, and only the rest is still an existing right.
    Background:
      Given these branches:
        | branch | from_bus | to_bus | reactance |
        | AB     | A        | B      | 0.05      |
        | AC     | A        | C      | 0.05      |
        | CB     | C        | B      | 0.05      |
      And these flowgates:
        | flowgate | branch | capacity | x_factor |
        | A-B      | AB     | 90       | 1.0      |
        | A-C      | AC     | 120      | 0.9      |
        | C-B      | CB     | 120      | 0.9      |
      And these rights:
        | right | customer | kind | source | sink | mw |
        | ETR1  | C01      | ETR  | A      | C    | 60 |
        | ETR2  | C02      | ETR  | C      | B    | 60 |
        | ETR3  | C02      | ETR  | A      | B    | 30 |

    Scenario: Step 1 takes off the net flow, and applies the X-factor in its direction (Table A-a)
      When the "annual" rights auction is cleared
      Then the flows are:
        | flowgate | flow |
        | A-B      | 60   |
        | A-C      | 30   |
        | C-B      | 30   |
      And the AFC is:
        | flowgate | forward | reverse |
        | A-B      | 30      | 90      |
        | A-C      | 81      | 120     |
        | C-B      | 81      | 120     |

    Scenario: Step 2 gives no credit for counterflow (Tables A-b and A-c)
      Given these rights:
        | right | customer | kind | source | sink | mw |
        | IWR1  | C01      | IWR  | A      | B    | 30 |
        | IWR2  | C02      | IWR  | C      | B    | 30 |
      When the "annual" rights auction is cleared
      Then the AFC is:
        | flowgate | forward | reverse |
        | A-B      | 0       | 90      |
        | A-C      | 71      | 110     |
        | C-B      | 51      | 120     |
      And the PUFs are:
        | flowgate | A    | B    | C |
        | A-B      | 1/3  | -1/3 | 0 |
        | A-C      | 2/3  | 1/3  | 0 |
        | C-B      | -1/3 | -2/3 | 0 |

    # The paper prints a price of 0 for BID1, which wins nothing. Its path clears at $30, as the sale on it shows.
    Scenario: The lower bid wins, since each MW that is sold makes room for two of it (example 1)
      Given these rights:
        | right | customer | kind | source | sink | mw |
        | IWR1  | C01      | IWR  | A      | B    | 30 |
        | IWR2  | C02      | IWR  | C      | B    | 30 |
      And these bids:
        | bid   | customer | side | right | source | sink | mw | price |
        | BID1  | C03      | buy  |       | A      | B    | 50 | 20    |
        | BID2  | C04      | buy  |       | C      | B    | 50 | 15    |
        | OFFER | C01      | sell | IWR1  | A      | B    | 15 | 0     |
      When the "annual" rights auction is cleared
      Then the rights awarded are:
        | bid   | mw | price | amount |
        | OFFER | 15 | $30   | -$450  |
        | BID1  | 0  | $30   | $0     |
        | BID2  | 30 | $15   | $450   |
      When charge types "RCS-PAY", "RCS-CHG" and "RCS-R3A" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C01      | RCS-PAY     | -$450.00 |
        | C04      | RCS-CHG     | $450.00  |

    # The paper's text says IWR2 is offered, but its figures are for IWR1.
    Scenario: The higher bid is at the margin, and sets every price (example 2)
      Given these rights:
        | right | customer | kind | source | sink | mw |
        | IWR1  | C01      | IWR  | A      | B    | 30 |
        | IWR2  | C02      | IWR  | C      | B    | 30 |
      And these bids:
        | bid   | customer | side | right | source | sink | mw | price |
        | BID1  | C03      | buy  |       | A      | B    | 50 | 20    |
        | BID2  | C04      | buy  |       | C      | B    | 50 | 15    |
        | OFFER | C01      | sell | IWR1  | A      | B    | 30 | 0     |
      When the "monthly" rights auction is cleared
      Then the rights awarded are:
        | bid   | mw | price | amount |
        | OFFER | 30 | $20   | -$600  |
        | BID1  | 5  | $20   | $100   |
        | BID2  | 50 | $10   | $500   |
      And the flowgate prices are:
        | flowgate | direction | price |
        | A-B      | forward   | $30   |

    # A-B has 30 MW, which is room for 45 from A to B.
    Scenario: What is paid for AFC goes to R3A (7.0)
      Given these bids:
        | bid  | customer | side | source | sink | mw | price |
        | BID1 | C03      | buy  | A      | B    | 50 | 20    |
      When the "annual" rights auction is cleared
      And charge types "RCS-PAY", "RCS-CHG" and "RCS-R3A" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C03      | RCS-CHG     | $900.00  |
        | R3A      | RCS-R3A     | -$900.00 |

    # 10.001 MW from C need 5.0005 MW of IWR1, so 5.001 are sold. BID2 pays the $2 that the last half step costs.
    Scenario: R3A does not pay for rounding
      Given these rights:
        | right | customer | kind | source | sink | mw |
        | IWR1  | C01      | IWR  | A      | B    | 30 |
        | IWR2  | C02      | IWR  | C      | B    | 30 |
      And these bids:
        | bid   | customer | side | right | source | sink | mw     | price |
        | BID2  | C04      | buy  |       | C      | B    | 10.001 | 5000  |
        | OFFER | C01      | sell | IWR1  | A      | B    | 30     | 4000  |
      When the "annual" rights auction is cleared
      And charge types "RCS-PAY", "RCS-CHG" and "RCS-R3A" are settled
      Then the amounts are:
        | customer | charge type | amount      |
        | C01      | RCS-PAY     | -$20,004.00 |
        | C04      | RCS-CHG     | $20,004.00  |

    # BACK runs against the flow that has a price. As an option, it makes no room for anyone.
    Scenario: Counterflow is free under path prices, and is paid under bus differences
      Given these bids:
        | bid  | customer | side | source | sink | mw | price |
        | BID1 | C03      | buy  | A      | B    | 50 | 20    |
        | BACK | C04      | buy  | B      | A    | 60 | 1     |
      When the "annual" rights auction is cleared
      Then the rights awarded are:
        | bid  | mw | price | amount |
        | BID1 | 45 | $20   | $900   |
        | BACK | 60 | $0    | $0     |
      When the "annual" rights auction is cleared with bus-difference prices
      And charge types "RCS-PAY", "RCS-CHG" and "RCS-R3A" are settled
      Then the amounts are:
        | customer | charge type | amount     |
        | C03      | RCS-CHG     | $900.00    |
        | C04      | RCS-CHG     | -$1,200.00 |
        | R3A      | RCS-R3A     | $300.00    |

    Scenario: A faulty bid is rejected alone (4.3)
      Given these bids:
        | bid     | customer | side | right | source | sink | mw | price |
        | NOWHERE | C03      | buy  |       | A      | D    | 10 | 99    |
        | OTHERS  | C03      | sell | ETR1  | A      | C    | 10 | 0     |
        | EARLY   | C01      | sell | ETR1  | A      | C    | 10 | 0     |
        | SOUND   | C04      | buy  |       | A      | B    | 10 | 20    |
      When the "annual" rights auction is cleared
      Then bid "NOWHERE" is rejected with "D is an unknown bus or hub"
      And bid "OTHERS" is rejected with "C03 holds no right ETR1"
      And bid "EARLY" is rejected with "must first be translated"
      And the rights awarded are:
        | bid   | mw | price |
        | SOUND | 10 | $0    |

  Rule: Day-ahead, all rights net, and flexibility can be released (Appendix B)

    # The paper's figures are lost. These rights give its tables, but for Table B-a's reverse A-B cells, which its
    # Table B-b contradicts.
    Background:
      Given these branches:
        | branch | from_bus | to_bus | reactance |
        | AB     | A        | B      | 0.05      |
        | AC     | A        | C      | 0.05      |
        | BC     | B        | C      | 0.05      |
      And these flowgates:
        | flowgate | branch | capacity | x_factor |
        | A-B      | AB     | 300      | 0.9      |
        | A-C      | AC     | 300      | 1.0      |
        | B-C      | BC     | 300      | 1.0      |
      And these rights:
        | right | customer | kind | source | sink | mw  |
        | IWR1  | C02      | IWR  | B      | C    | 150 |
      And this flexibility:
        | right | customer | stage | bus | min_mw | max_mw | cap_mw |
        | ESF1  | C01      | held  | A   | 0      | 300    | 300    |
        | ESF1  | C01      | held  | B   | 0      | 300    | 300    |
        | ESF1  | C01      | held  | C   | -300   | 0      | 300    |
      And these bids:
        | bid  | customer | side | source | sink | mw  | price |
        | IWR2 | C03      | buy  | B      | C    | 100 | 10    |

    Scenario: With all its flexibility kept, the existing right fills B-C (Table B-a)
      When the "day-ahead" rights auction is cleared
      Then the AFC is:
        | flowgate | forward | reverse |
        | A-B      | 225     | 135     |
        | A-C      | 50      | 300     |
        | B-C      | 0       | 300     |
      And the rights awarded are:
        | bid  | mw |
        | IWR2 | 0  |

    # A-B's reverse AFC rises from 135 to Table B-b's 225, but has no price.
    Scenario: Released flexibility is paid the AFC that it frees, times the shadow price (Table B-b)
      Given this flexibility:
        | right | customer | stage    | bus | min_mw | max_mw | cap_mw |
        | ESF1  | C01      | retained | A   | 150    | 300    | 300    |
        | ESF1  | C01      | retained | B   | 0      | 150    | 300    |
        | ESF1  | C01      | retained | C   | -300   | 0      | 300    |
      When the "day-ahead" rights auction is cleared
      Then the rights awarded are:
        | bid  | mw | price | amount |
        | IWR2 | 75 | $10   | $750   |
      And the flowgate prices are:
        | flowgate | direction | released_mw | price |
        | B-C      | forward   | 50          | $15   |
        | A-B      | reverse   | 90          | $0    |
      When charge types "RCS-PAY", "RCS-CHG" and "RCS-R3A" are settled
      Then the amounts are:
        | customer | charge type | amount   |
        | C03      | RCS-CHG     | $750.00  |
        | C01      | RCS-PAY     | -$750.00 |

    Scenario: A retained right must lie within the right that is held (4.3)
      Given this flexibility:
        | right | customer | stage    | bus | min_mw | max_mw |
        | ESF1  | C01      | retained | A   | 0      | 400    |
        | ESF1  | C01      | retained | C   | -300   | 0      |
      When the "day-ahead" rights auction is cleared
      Then retained right "ESF1" is rejected with "outside 0 to 300 MW"

  Rule: Power divides inversely to impedance, and flows add up (Appendix C)

    Scenario: Of two parallel lines, the one with half the impedance carries twice as much (Figure C-a)
      Given these branches:
        | branch | from_bus | to_bus | reactance | rating |
        | Line 1 | A        | C      | 0.05      | 100    |
        | Line 2 | A        | C      | 0.10      | 100    |
      And these rights:
        | right | customer | kind | source | sink | mw |
        | FIRST | C01      | ETR  | A      | C    | 30 |
      When the "annual" rights auction is cleared
      Then the flows are:
        | flowgate | flow |
        | Line 1   | 20   |
        | Line 2   | 10   |

    Scenario Outline: On three equal lines, <transfers> (Figure <figure>)
      Given these branches:
        | branch | from_bus | to_bus | reactance | rating |
        | A-B    | A        | B      | 0.05      | 100    |
        | A-C    | A        | C      | 0.05      | 100    |
        | B-C    | B        | C      | 0.05      | 100    |
      And these rights:
        | right  | customer | kind | source | sink | mw       |
        | FROM_A | C01      | ETR  | A      | C    | <from A> |
        | FROM_B | C02      | ETR  | B      | C    | <from B> |
      When the "annual" rights auction is cleared
      Then the flows are:
        | flowgate | flow  |
        | A-B      | <A-B> |
        | A-C      | <A-C> |
        | B-C      | <B-C> |

      Examples:
        | figure | transfers               | from A | from B | A-B | A-C | B-C |
        | C-c    | 30 MW go from A to C    | 30     | 0      | 10  | 20  | 10  |
        | C-d    | 60 MW go from B to C    | 0      | 60     | -20 | 20  | 40  |
        | C-e    | both go at the one time | 30     | 60     | -10 | 40  | 50  |

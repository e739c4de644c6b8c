Feature: Each code on the market operator's bill goes by its own method and period
  The codes are listed as the business practice groups them. C01 has all the load in hour ending 14. In hour ending 15
  C02 has 100 MWh of load and exports 200 MWh, and C01 has 100 MWh. On the day before, C02 has 500 MWh of load.

  Background:
    Given the tariff "wapa-dsw-eim" on 2024-06-30
    And the inputs:
      | input         | for      | when                            | value   |
      | load_meter    | LOAD_1   | in hours ending 14 to 15        | 100 MWh |
      | load_meter    | LOAD_2   | in hour ending 15               | 100 MWh |
      | tag_final     | EXPORT_2 | in hour ending 15               | 200 MW  |
      | load_meter    | LOAD_2   | in hour ending 15 on 2024-06-29 | 500 MWh |
      | project_share | CAP      | at all times                    | 1       |
      | project_share | PDP      | at all times                    | 3       |

  Rule: Measured demand is metered load and exports

    Scenario Outline: An hourly code is shared 100 to 300
      Given in hour ending 15:
        | input           | for    | value   |
        | operator_charge | <code> | $600.00 |
      When charge type "<code>" is settled
      Then the amounts are:
        | customer | amount  |
        | C01      | $150.00 |
        | C02      | $450.00 |

      Examples:
        | code  |
        | 64740 |
        | 6478  |
        | 67740 |
        | 69850 |
        | 66200 |
        | 7070  |
        | 7071  |
        | 7076  |
        | 7081  |

    Scenario Outline: A daily code is shared 200 to 300, and a monthly one 200 to 800
      Given in hour ending 15:
        | input           | for    | value   |
        | operator_charge | <code> | $600.00 |
      When charge type "<code>" is settled
      Then the amounts are:
        | customer | amount   |
        | C01      | <first>  |
        | C02      | <second> |

      Examples:
        | code | first   | second  |
        | 7077 | $240.00 | $360.00 |
        | 7087 | $240.00 | $360.00 |
        | 7078 | $120.00 | $480.00 |
        | 7088 | $120.00 | $480.00 |

    # The export's 200 MWh at $24 is $4,800, so $40 of the bill is left to share 100 to 300.
    Scenario Outline: What is left of an interchange code is shared by the hour
      Given in hour ending 15:
        | input           | for      | value     |
        | tag_fmm         | EXPORT_2 | <fmm>     |
        | <price>         | WEST     | $24/MWh   |
        | operator_charge | <code>   | $4,840.00 |
      When charge types "<code>" and "<code>-residual" are settled
      Then the amounts are:
        | customer | charge type     | amount    |
        | C02      | <code>          | $4,800.00 |
        | C01      | <code>-residual | $10.00    |
        | C02      | <code>-residual | $30.00    |

      Examples:
        | code  | fmm    | price     |
        | 64600 | 200 MW | fmm_price |
        | 64700 | 0 MW   | rtd_price |

  Rule: Metered demand leaves exports out

    Scenario: The day's scheduling proceeds are returned 200 to 100
      Given in hour ending 15:
        | input           | for  | value    |
        | operator_charge | 6046 | -$600.00 |
      When charge type "6046" is settled
      Then the amounts are:
        | customer | amount   |
        | C01      | -$400.00 |
        | C02      | -$200.00 |

  Rule: Some codes are not shared among customers

    Scenario: A penalty goes to the customer that staff assign it to
      Given for the day:
        | input           | for       | value   |
        | operator_charge | 1591      | $600.00 |
        | assigned_charge | 1591, C03 | $600.00 |
      When charge type "1591" is settled
      Then the amounts are:
        | customer | amount  |
        | C03      | $600.00 |

    Scenario Outline: The projects carry a daily code 1 to 3, and leave the day before to its own statement
      Given the inputs:
        | input           | for    | when          | value   |
        | operator_charge | <code> | on 2024-06-29 | $200.00 |
        | operator_charge | <code> | for the day   | $600.00 |
      When charge type "<code>" is settled
      Then the amounts are:
        | customer | amount  |
        | CAP      | $150.00 |
        | PDP      | $450.00 |

      Examples:
        | code  |
        | 1592  |
        | 2999  |
        | 3999  |
        | 5024  |
        | 5025  |
        | 5900  |
        | 5901  |
        | 5910  |
        | 5912  |
        | 6196  |
        | 6294  |
        | 6296  |
        | 7989  |
        | 7999  |
        | 8989  |

    Scenario: The projects carry the whole month's neutrality adjustment on its last day
      Given the inputs:
        | input           | for  | when          | value   |
        | operator_charge | 8999 | on 2024-06-29 | $200.00 |
        | operator_charge | 8999 | for the day   | $600.00 |
      When charge type "8999" is settled
      Then the amounts are:
        | customer | amount  |
        | CAP      | $200.00 |
        | PDP      | $600.00 |

  Rule: The administrative charge is the balancing authority's own

    # Change these amounts when the rate order's figures replace the paper's.
    Scenario: The paper's rates are a cent a kW, and two cents on the Intertie
      Given for the month:
        | input             | for           | value     |
        | reserved_capacity | C01, CAP      | 10,000 kW |
        | reserved_capacity | C02, INTERTIE | 10,000 kW |
        | reserved_capacity | C03, PDP      | 30,000 kW |
      When charge type "EIM1T" is settled
      Then the amounts are:
        | customer | amount  |
        | C01      | $100.00 |
        | C02      | $200.00 |
        | C03      | $300.00 |
      And the operator keeps "EIM1T" as its own fee
      And the operator does not keep "4564" as its own fee

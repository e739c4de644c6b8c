Feature: The PJM five-bus system
  The network, costs and loads are those of the PGLib case pglib_opf_case5_pjm (Li and Bo, 2010). The loads are scheduled
  from three of the generators, and each generator bids its cost both ways.

  Scenario: Redispatch reaches the published prices and cost
    Given the tariff "rto-west" on 2025-06-03
    And these branches:
      | branch | from_bus | to_bus | reactance | rating |
      | 1-2    | 1        | 2      | 0.0281    | 400    |
      | 1-4    | 1        | 4      | 0.0304    | 426    |
      | 1-5    | 1        | 5      | 0.0064    | 426    |
      | 2-3    | 2        | 3      | 0.0108    | 426    |
      | 3-4    | 3        | 4      | 0.0297    | 426    |
      | 4-5    | 4        | 5      | 0.0297    | 240    |
    And the list "resources" has:
      | resource | customer | kind      | node | region | capacity |
      | G1       | C01      | generator | 1    | WEST   | 40       |
      | G2       | C01      | generator | 1    | WEST   | 170      |
      | G3       | C01      | generator | 3    | WEST   | 520      |
      | G4       | C01      | generator | 4    | WEST   | 200      |
      | G5       | C01      | generator | 5    | WEST   | 600      |
      | L2       | C03      | load      | 2    | WEST   |          |
      | L3       | C03      | load      | 3    | WEST   |          |
      | L4       | C03      | load      | 4    | WEST   |          |
    And the rules:
      """
      parameters:
        cost:
          title: A generator's cost
          source: The case
          unit: USD/MWh
          by: [resource]
          values: {G1: 14, G2: 15, G3: 30, G4: 40, G5: 10}
      """
    And the list "legs" has:
      | leg | customer | bundle | resource | interval_start | mw  |
      | G3  | C03      | ALL    | G3       | 13:00          | 520 |
      | G4  | C03      | ALL    | G4       | 13:00          | 200 |
      | G5  | C03      | ALL    | G5       | 13:00          | 280 |
      | L2  | C03      | ALL    | L2       | 13:00          | 300 |
      | L3  | C03      | ALL    | L3       | 13:00          | 300 |
      | L4  | C03      | ALL    | L4       | 13:00          | 400 |
    And the list "bids" has:
      | bid   | resource | side      | interval_start | mw  | price |
      | UP1   | G1       | increment | 13:00          | 40  | 14    |
      | UP2   | G2       | increment | 13:00          | 170 | 15    |
      | UP5   | G5       | increment | 13:00          | 320 | 10    |
      | DOWN3 | G3       | decrement | 13:00          | 520 | 30    |
      | DOWN4 | G4       | decrement | 13:00          | 200 | 40    |
      | DOWN5 | G5       | decrement | 13:00          | 280 | 10    |
    When the day is dispatched
    Then the values are:
      | formula                          | for | when              | value |
      | round(da_price, to 0.01 USD/MWh) | 1   | in hour ending 14 | 16.98 |
      | round(da_price, to 0.01 USD/MWh) | 2   | in hour ending 14 | 26.38 |
      | round(da_price, to 0.01 USD/MWh) | 3   | in hour ending 14 | 30    |
      | round(da_price, to 0.01 USD/MWh) | 4   | in hour ending 14 | 39.94 |
      | round(da_price, to 0.01 USD/MWh) | 5   | in hour ending 14 | 10    |
    And the values are:
      | formula                                                                                         | when              | value |
      | round(sum(cost * da_position where resource in ["G1", "G2", "G3", "G4", "G5"]) * 1 h, to 1 USD) | in hour ending 14 | 17480 |

Feature: Reserve sharing
  The area and the other members of the power pool help each other after an outage. Section numbers are those of
  Module 3b's Reserve Sharing paper. The area's own obligation is the 100 MW that HYDRO_1 (C01) holds. LOAD_1 (C03) is
  three times the size of LOAD_2 (C04).

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "customers" has:
      | customer | name              | kind    |
      | NORTH    | Northern member   | account |
      | COAST    | Coastal member    | account |
      | DESERT   | Desert member     | account |
    And the list "sharing_members" has:
      | member | customer | tier | node |
      | NORTH  | NORTH    | 1    | HUB  |
      | COAST  | COAST    | 1    | HUB  |
      | DESERT | DESERT   | 2    | HUB  |
    And for the day:
      | input               | for                | value   |
      | reserve_requirement | WEST, spinning     | 50 MW   |
      | reserve_requirement | WEST, non_spinning | 50 MW   |
      | reserve_award       | HYDRO_1, spinning  | 100 MW  |
      | sharing_reserve     | NORTH              | 60 MW   |
      | sharing_reserve     | COAST              | 40 MW   |
      | sharing_reserve     | DESERT             | 100 MW  |
      | imbalance_price     | HUB                | $40/MWh |
      | peak_index          |                    | $50/MWh |
      | off_peak_index      |                    | $28/MWh |
    And in hours ending 1 to 24:
      | input      | for    | value   |
      | load_meter | LOAD_1 | 300 MWh |
      | load_meter | LOAD_2 | 100 MWh |

  Rule: Help is asked for above the area's own obligation, and is drawn tier by tier (4.0 and 5.0)

    Scenario: The first tier shares pro rata, and the second gives only what the first cannot
      Given the list "deployments" has:
        | deployment | kind   | time  | ends  | mw  |
        | OWN        | outage | 09:00 | 09:01 | 100 |
        | ONE_TIER   | outage | 11:00 | 11:01 | 150 |
        | TWO_TIERS  | outage | 13:00 | 13:01 | 230 |
        | TOO_LARGE  | outage | 15:00 | 15:01 | 320 |
      Then the report "sharing" shows:
        | interval_start | member | received |
        | 11:00          | NORTH  | 30 MW    |
        | 11:00          | COAST  | 20 MW    |
        | 13:00          | NORTH  | 60 MW    |
        | 13:00          | COAST  | 40 MW    |
        | 13:00          | DESERT | 30 MW    |
        | 15:00          | NORTH  | 60 MW    |
        | 15:00          | COAST  | 40 MW    |
        | 15:00          | DESERT | 100 MW   |
      And the report "contingency" shows:
        | interval_start | area_call | instruction |
        | 09:00          | 100 MW    | 100 MW      |
        | 11:00          | 100 MW    | 100 MW      |
        | 13:00          | 100 MW    | 100 MW      |
        | 15:00          | 120 MW    | 100 MW      |

    Scenario: What a transfer limit holds back comes from the same tier first, and then from the next
      Given for the day:
        | input          | for   | value |
        | transfer_limit | NORTH | 10 MW |
      And the list "deployments" has:
        | deployment | kind   | time  | ends  | mw  |
        | ONE_TIER   | outage | 11:00 | 11:01 | 140 |
        | TWO_TIERS  | outage | 13:00 | 13:01 | 180 |
      Then the report "sharing" shows:
        | interval_start | member | received |
        | 11:00          | NORTH  | 10 MW    |
        | 11:00          | COAST  | 30 MW    |
        | 13:00          | NORTH  | 10 MW    |
        | 13:00          | COAST  | 40 MW    |
        | 13:00          | DESERT | 30 MW    |

    # Together the outages are 20 MW above the obligation from 13:30, until the first leaves the reserve at 14:00.
    Scenario: The pool may set the obligation, outages add up, and help ends after 60 minutes
      Given for the day:
        | input              | for   | value   |
        | sharing_obligation |       | 80 MW   |
        | balancing_offer    | GAS_1 | 100 MW  |
        | energy_offer_price | GAS_1 | $45/MWh |
      And the list "deployments" has:
        | deployment | kind   | time  | ends  | mw |
        | FIRST      | outage | 13:00 | 14:20 | 70 |
        | SECOND     | outage | 13:30 | 14:20 | 30 |
      Then the values are:
        | formula       | for   | when                   | value  |
        | help_received | NORTH | from 13:30 until 14:00 | 12 MW  |
        | shared_energy | NORTH | for the day            | -6 MWh |

  Rule: In money, shared energy is settled at the day's index, and load bears the gap to the imbalance price (4.0)

    # NORTH gives 15 MWh and COAST 10. The 25 MWh cost $1,250, and are worth $1,000 in the area.
    Scenario: Help that the area receives in a peak hour
      Given the list "deployments" has:
        | deployment | kind   | time  | ends  | mw  |
        | TRIP       | outage | 13:00 | 13:30 | 150 |
      When charge types "SHARING-ENERGY" and "SHARING-GAP" are settled
      Then the amounts are:
        | customer | charge type    | amount   |
        | NORTH    | SHARING-ENERGY | -$750.00 |
        | COAST    | SHARING-ENERGY | -$500.00 |
        | C03      | SHARING-GAP    | $187.50  |
        | C04      | SHARING-GAP    | $62.50   |

    # 10 MWh on each side of 22:00, at $50 and then $28. HYDRO_1 is paid $40 for all of it.
    Scenario: Help that the area gives as the peak hours end
      Given the list "deployments" has:
        | deployment | kind    | time  | ends  | mw | member |
        | REQUEST    | sharing | 21:45 | 22:15 | 40 | DESERT |
      When charge types "SHARING-ENERGY", "SHARING-GAP" and "CONT-ENERGY" are settled
      Then the amounts in hour ending 22 are:
        | customer | charge type    | amount   |
        | DESERT   | SHARING-ENERGY | $500.00  |
        | C01      | CONT-ENERGY    | -$400.00 |
        | C03      | SHARING-GAP    | -$75.00  |
        | C04      | SHARING-GAP    | -$25.00  |
      And the amounts in hour ending 23 are:
        | customer | charge type    | amount   |
        | DESERT   | SHARING-ENERGY | $280.00  |
        | C01      | CONT-ENERGY    | -$400.00 |
        | C03      | SHARING-GAP    | $90.00   |
        | C04      | SHARING-GAP    | $30.00   |

    Scenario: A request for help that names no member stops the run
      Given the list "deployments" has:
        | deployment | kind    | time  | ends  | mw |
        | REQUEST    | sharing | 13:00 | 13:30 | 40 |
      When the day is settled
      Then the run is refused with "A request for help names the member that asked"

  Rule: In kind, shared energy goes to an account until it is returned (3.0 and 4.0)

    # NORTH began the year owing 4 MWh, borrowed 6 on June 2, lends 15 today, and has 2 back in the evening.
    # Load is credited the worth of the 15 MWh, less the $100 that COAST's 10 MWh cost above theirs.
    Scenario: The member is paid nothing, and load has the energy's worth until it goes back
      Given the list "sharing_members" has:
        | member | settles |
        | NORTH  | in_kind |
      And the list "deployments" has:
        | deployment | kind    | time             | ends             | mw  | member |
        | REQUEST    | sharing | 2025-06-02 08:00 | 2025-06-02 08:30 | 12  | NORTH  |
        | TRIP       | outage  | 13:00            | 13:30            | 150 |        |
      And the inputs:
        | input                  | for   | when              | value |
        | opening_energy_account | NORTH | for the year      | 4 MWh |
        | returned_energy        | NORTH | in hour ending 20 | 2 MWh |
      Then the report "energy_accounts" shows:
        | member | shared  | returned | balance |
        | NORTH  | -15 MWh | 2 MWh    | -3 MWh  |
      When charge types "SHARING-ENERGY" and "SHARING-GAP" are settled
      Then the amounts in hour ending 14 are:
        | customer | amount   |
        | COAST    | -$500.00 |
        | C03      | -$375.00 |
        | C04      | -$125.00 |
      And the amounts in hour ending 20 are:
        | customer | amount |
        | C03      | $60.00 |
        | C04      | $20.00 |

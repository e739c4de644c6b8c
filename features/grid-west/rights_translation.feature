Feature: Translating an existing right
  Only the translated part of an existing right can be sold or transferred.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "transmission_rights" has:
      | right | customer | certified | source | sink | from       | to         |
      | ETR3  | C01      | 60 MW     | A      | B    |            | 2025-09-30 |
      | ETR3  | C01      | 40 MW     | A      | B    | 2025-10-01 | 2025-10-31 |
      | ETR3  | C02      | 40 MW     | A      | B    | 2025-11-01 |            |

  Scenario: A right is translated in part, for some days, once the operator approves
    When "C01" opens "rights-translation" with:
      | field     | value      |
      | right     | ETR3       |
      | mw        | 30 MW      |
      | first_day | 2025-09-01 |
      | last_day  | 2025-10-31 |
    And "operator" sends "approve"
    Then the list "transmission_rights" now has:
      | right | customer | certified | translated | from       | to         |
      | ETR3  | C01      | 60 MW     |            |            | 2025-08-31 |
      | ETR3  | C01      | 60 MW     | 30 MW      | 2025-09-01 | 2025-09-30 |
      | ETR3  | C01      | 40 MW     | 30 MW      | 2025-10-01 | 2025-10-31 |
      | ETR3  | C02      | 40 MW     |            | 2025-11-01 |            |
    And "C01" was told "30 MW of ETR3 can be sold or transferred"

  Scenario: The operator may refuse
    When "C01" opens "rights-translation" with:
      | field     | value      |
      | right     | ETR3       |
      | mw        | 60 MW      |
      | first_day | 2025-09-01 |
      | last_day  | 2025-09-30 |
    And "operator" sends "refuse" with:
      | field  | value                   |
      | reason | The contract is on hold |
    Then the case is "refused"
    And "C01" was told "The contract is on hold"

  Scenario Outline: A request is refused if <fault>
    When "C01" opens "rights-translation" with:
      | field     | value      |
      | right     | ETR3       |
      | mw        | <mw>       |
      | first_day | 2025-09-01 |
      | last_day  | <last>     |
    Then the event is refused with "<reason>"

    Examples:
      | fault                             | mw    | last       | reason                 |
      | less is certified on some day     | 50 MW | 2025-10-01 | no more than is certif |
      | another holds it on some day      | 30 MW | 2025-11-01 | holds the right on all |
      | its days are in the reverse order | 30 MW | 2025-08-01 | not before the first   |

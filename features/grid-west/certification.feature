Feature: Who may offer reserve
  A resource is certified for each product, and every offer is checked before the auction. A faulty offer is rejected
  alone. Section numbers are those of Module 3b's Reserve Market paper. HYDRO_1 and GAS_1 hold every certificate.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "resources" has:
      | resource | customer | kind      | node | region | capacity | outside |
      | NEW_UNIT | C01      | generator | HUB  | WEST   | 50 MW    | no      |
      | FAR_UNIT | C01      | generator | FAR  | WEST   | 50 MW    | yes     |
    And in hour ending 14:
      | input               | for            | value |
      | reserve_requirement | WEST, spinning | 40 MW |

  Rule: Reserve is fully effective within 10 minutes, and each product has its own terms (4.1)

    Scenario Outline: The technical terms
      When "<customer>" is assessed under "reserve-resource" with:
        | field             | value       |
        | resource          | <resource>  |
        | product           | <product>   |
        | time_to_full      | <time>      |
        | follows_agc       | <AGC>       |
        | follows_frequency | <frequency> |
        | dynamic_transfer  | <transfer>  |
      Then the customer is <verdict>

      Examples:
        | customer | resource | product      | time     | AGC | frequency | transfer | verdict      |
        | C01      | NEW_UNIT | non_spinning | 10 min   | no  | no        | no       | eligible     |
        | C01      | NEW_UNIT | non_spinning | 10.5 min | no  | no        | no       | not eligible |
        | C01      | NEW_UNIT | spinning     | 10 min   | no  | no        | no       | not eligible |
        | C03      | LOAD_1   | spinning     | 10 min   | no  | yes       | no       | eligible     |
        | C01      | NEW_UNIT | regulation   | 5 min    | no  | yes       | no       | not eligible |
        | C01      | NEW_UNIT | regulation   | 5 min    | yes | yes       | no       | eligible     |
        | C01      | FAR_UNIT | spinning     | 5 min    | no  | yes       | no       | not eligible |
        | C01      | FAR_UNIT | spinning     | 5 min    | no  | yes       | yes      | eligible     |

  Rule: The operator grants and ends certificates (5.0)

    Scenario: An offer counts only while its resource is certified
      Given the list "offers" has:
        | offer | resource | product  | interval_start | mw | price |
        | NEW   | NEW_UNIT | spinning | 13:00          | 40 | 2     |
        | OLD   | GAS_1    | spinning | 13:00          | 40 | 9     |
      When "C01" opens "reserve-certification" with:
        | field             | value    |
        | resource          | NEW_UNIT |
        | product           | spinning |
        | time_to_full      | 8 min    |
        | follows_frequency | yes      |
      Then the case is "under_test"
      And the value of "is_certified" for "NEW_UNIT, spinning" is no
      When "operator" sends "certify"
      And the "reserves" auction is cleared
      Then offer "NEW" has won
      And the value of "is_certified" for "NEW_UNIT, regulation" is no
      When "operator" sends "revoke" with:
        | field  | value                   |
        | reason | It missed a deployment. |
      And the "reserves" auction is cleared
      Then offer "NEW" is rejected with "not certified for this product"
      And offer "OLD" has won
      And "C01" was told "NEW_UNIT may no longer offer spinning reserve. It missed a deployment."

    Scenario: A resource that claims more than 10 minutes is refused at once, and told why
      When "C01" opens "reserve-certification" with:
        | field        | value        |
        | resource     | NEW_UNIT     |
        | product      | non_spinning |
        | time_to_full | 15 min       |
      Then the case is "refused"
      And "C01" was told "fully effective in time"

    Scenario: A resource that takes more than 10 minutes in its test cannot be certified
      When "C01" opens "reserve-certification" with:
        | field        | value        |
        | resource     | NEW_UNIT     |
        | product      | non_spinning |
        | time_to_full | 9 min        |
      And "operator" sends "certify" with:
        | field        | value  |
        | time_to_full | 12 min |
      Then the event is refused with "technical terms"
      When "operator" sends "refuse" with:
        | field  | value               |
        | reason | It took 12 minutes. |
      Then the case is "refused"
      And the value of "is_certified" for "NEW_UNIT, non_spinning" is no

    Scenario: A customer applies only for its own resource, and only for a certificate that it lacks
      When "C02" opens "reserve-certification" with:
        | field        | value        |
        | resource     | NEW_UNIT     |
        | product      | non_spinning |
        | time_to_full | 5 min        |
      Then the event is refused with "The resource is the applicant's"
      When "C02" opens "reserve-certification" with:
        | field        | value        |
        | resource     | GAS_1        |
        | product      | non_spinning |
        | time_to_full | 5 min        |
      Then the event is refused with "no certificate for this product yet"

  Rule: Each offer is checked, and the auction goes on without those that fail (4.1, 4.6 and 7.0)

    # At 3 MW a minute, GAS_1 reaches 30 MW in 10 minutes.
    Scenario: Each rejection gives its reason
      Given the list "resources" has:
        | resource | ramp_rate |
        | GAS_1    | 3 MW/min  |
      And the list "offers" has:
        | offer       | resource | product  | interval_start | mw   | price | self_provided |
        | UNCERTIFIED | NEW_UNIT | spinning | 13:00          | 10   | 1     | no            |
        | TOO_SLOW    | GAS_1    | spinning | 13:00          | 30.1 | 1     | no            |
        | BELOW_FLOOR | HYDRO_1  | spinning | 13:00          | 10   | -1    | no            |
        | PRICED_SELF | HYDRO_1  | spinning | 13:00          | 10   | 1     | yes           |
        | UNPRICED    | HYDRO_1  | spinning | 13:00          | 10   |       | no            |
        | HALF_PAST   | HYDRO_1  | spinning | 13:30          | 10   | 1     | no            |
        | UNKNOWN     | HYDRO_9  | spinning | 13:00          | 10   | 1     | no            |
        | IN_TIME     | GAS_1    | spinning | 13:00          | 30   | 4     | no            |
        | SOUND       | HYDRO_1  | spinning | 13:00          | 30   | 6     | no            |
      When the "reserves" auction is cleared
      Then offer "UNCERTIFIED" is rejected with "not certified for this product"
      And offer "TOO_SLOW" is rejected with "cannot ramp this far"
      And offer "BELOW_FLOOR" is rejected with "below the least that may be offered"
      And offer "PRICED_SELF" is rejected with "self-provision takes the price"
      And offer "UNPRICED" is rejected with "it has no price"
      And offer "HALF_PAST" is rejected with "not the start of an interval"
      And offer "UNKNOWN" is rejected with "HYDRO_9"
      And the awards are:
        | offer   | award |
        | IN_TIME | 30 MW |
        | SOUND   | 10 MW |

    Scenario: Splitting an offer does not get round the 10 minutes
      Given the list "resources" has:
        | resource | ramp_rate |
        | GAS_1    | 3 MW/min  |
      And the list "offers" has:
        | offer  | resource | product  | interval_start | mw | price |
        | FIRST  | GAS_1    | spinning | 13:00          | 20 | 1     |
        | SECOND | GAS_1    | spinning | 13:00          | 20 | 2     |
        | HYDRO  | HYDRO_1  | spinning | 13:00          | 20 | 6     |
      When the "reserves" auction is cleared
      Then the awards are:
        | offer  | award |
        | FIRST  | 20 MW |
        | SECOND | 10 MW |
        | HYDRO  | 10 MW |

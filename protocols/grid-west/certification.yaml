# Certification of reserve resources. The paper leaves the procedure open, and gives only the technical terms.
eligibility:
  reserve-resource:
    title: A resource that may supply a reserve product
    source: &products Grid West Module 3b, Reserve Market 4.1
    fields:
      resource: {title: The resource, refers_to: resource}
      product: {title: The product, refers_to: product}
      time_to_full: {title: How long it takes to be fully effective, unit: min}
      follows_agc: {title: It responds at once to automatic generation control, type: yes/no, default: no}
      follows_frequency: {title: It responds at once to system frequency, type: yes/no, default: no}
      dynamic_transfer: {title: A dynamic transfer with its host area is in place, type: yes/no, default: no}
    criteria:
      quick: {title: It is fully effective in time, source: *products, holds: time_to_full <= response_time}
      controlled:
        title: For regulation, it responds to automatic generation control
        source: *products
        holds: product != "regulation" or follows_agc
      responsive:
        title: For regulation or spinning reserve, it responds to system frequency
        source: *products
        holds: product == "non_spinning" or follows_frequency
      transferable:
        title: If it is outside the control area, it has a dynamic transfer
        source: Grid West Module 3b, Reserve Market 4.1 and 5.0
        holds: not resource.outside or dynamic_transfer

protocols:
  reserve-certification:
    title: Certification of a reserve resource
    source: Grid West Module 3b, Reserve Market 4.1 and 5.0
    placeholder: yes
    roles:
      customer: {title: The resource's customer}
      operator: {title: Grid West}
    fields:
      resource: {title: The resource, refers_to: resource}
      product: {title: The product, refers_to: product}
      time_to_full: {title: How long it takes to be fully effective, unit: min}
      follows_agc: {title: It responds at once to automatic generation control, type: yes/no, default: no}
      follows_frequency: {title: It responds at once to system frequency, type: yes/no, default: no}
      dynamic_transfer: {title: A dynamic transfer with its host area is in place, type: yes/no, default: no}
      reason: {title: The reason}
    conditions:
      own_resource: {title: The resource is the applicant's, holds: resource.customer == customer}
      not_yet_certified: {title: The resource has no certificate for this product yet, holds: not is_certified}
      qualifies: {title: The resource meets the technical terms, eligibility: reserve-resource}
    states:
      under_test: {title: Awaiting the operator's test}
      certified: {title: Certified}
      refused: {title: Refused, final: yes}
      revoked: {title: Revoked, final: yes}
    events:
      apply:
        title: Applied
        by: customer
        opens: yes
        needs: [resource, product, time_to_full]
        takes: [follows_agc, follows_frequency, dynamic_transfer]
        if: [own_resource, not_yet_certified]
        outcomes:
          - if: qualifies
            to: under_test
            effects:
              - {notify: operator, text: "{resource} is ready to be tested for {product} reserve."}
          - unless: qualifies
            to: refused
            effects:
              - {notify: customer, text: "{resource} cannot supply {product} reserve. Not met: {unmet}"}
      certify:
        title: Certified
        by: operator
        in: under_test
        takes: [time_to_full, follows_agc, follows_frequency, dynamic_transfer]
        if: [qualifies, not_yet_certified]
        to: certified
        effects:
          - {record: certifications, id: case, set: {resource: resource, product: product, in_force: "yes"}}
          - {notify: customer, text: "{resource} may offer {product} reserve from today."}
      refuse:
        title: Refused
        by: operator
        in: under_test
        needs: reason
        to: refused
        effects:
          - {notify: customer, text: "{resource} is not certified for {product} reserve. {reason}"}
      revoke:
        title: Revoked
        by: operator
        in: certified
        needs: reason
        to: revoked
        effects:
          - {record: certifications, id: case, set: {in_force: "no"}}
          - {notify: customer, text: "{resource} may no longer offer {product} reserve. {reason}"}

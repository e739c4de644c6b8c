# The NAESB OASIS templates. What is confirmed comes from a version 1.4 client and one old reply, not from the standard.
# No column's kind (text, number or time) is confirmed: each follows from its name.

version: "1.4"

# The two letters that end a time. A zone has a code while both its name and its hours from UTC are these.
# Any other zone is written as universal time. Not confirmed: CS, ES, ED, AS and AD, which follow the pattern.
universal_time: UT
zones:
  UT: {name: UTC, hours: 0}
  PS: {name: PST, hours: -8}
  PD: {name: PDT, hours: -7}
  MS: {name: MST, hours: -7}
  MD: {name: MDT, hours: -6}
  CS: {name: CST, hours: -6}
  CD: {name: CDT, hours: -5}
  ES: {name: EST, hours: -5}
  ED: {name: EDT, hours: -4}
  AS: {name: AST, hours: -4}
  AD: {name: ADT, hours: -3}

templates:
  transoffering:
    title: Transmission service on offer
    confirmed: yes
    columns:
      TIME_OF_LAST_UPDATE: time
      SELLER_CODE: text
      SELLER_DUNS: text
      PATH_NAME: text
      POINT_OF_RECEIPT: text
      POINT_OF_DELIVERY: text
      INTERFACE_TYPE: text
      OFFER_START_TIME: time
      OFFER_STOP_TIME: time
      START_TIME: time
      STOP_TIME: time
      CAPACITY: number
      SERVICE_INCREMENT: text
      TS_CLASS: text
      TS_TYPE: text
      TS_PERIOD: text
      TS_WINDOW: text
      TS_SUBCLASS: text
      ANC_SVC_REQ: text
      SALE_REF: text
      POSTING_REF: text
      CEILING_PRICE: number
      OFFER_PRICE: number
      PRICE_UNITS: text
      SERVICE_DESCRIPTION: text
      NERC_CURTAILMENT_PRIORITY: number
      OTHER_CURTAILMENT_PRIORITY: text
      SELLER_NAME: text
      SELLER_PHONE: text
      SELLER_FAX: text
      SELLER_EMAIL: text
      SELLER_COMMENTS: text

  ancoffering:
    title: Ancillary services on offer
    confirmed: yes
    columns:
      TIME_OF_LAST_UPDATE: time
      SELLER_CODE: text
      SELLER_DUNS: text
      CONTROL_AREA: text
      OFFER_START_TIME: time
      OFFER_STOP_TIME: time
      START_TIME: time
      STOP_TIME: time
      CAPACITY: number
      SERVICE_INCREMENT: text
      AS_TYPE: text
      SALE_REF: text
      POSTING_REF: text
      CEILING_PRICE: number
      OFFER_PRICE: number
      PRICE_UNITS: text
      SERVICE_DESCRIPTION: text
      SELLER_NAME: text
      SELLER_PHONE: text
      SELLER_FAX: text
      SELLER_EMAIL: text
      SELLER_COMMENTS: text
    codes:  # only these are written; any is read
      AS_TYPE:
        RF: Regulation and frequency response
        SP: Spinning reserve
        SU: Supplemental reserve
        BS: Black start
        # Not confirmed:
        SC: Scheduling, system control and dispatch
        RV: Reactive supply and voltage control
        EI: Energy imbalance

  systemdata:
    title: Figures about the system, such as flowgate capacity and auction prices
    confirmed: no
    columns:
      POSTING_REF: text
      SYSTEM_ELEMENT_TYPE: text
      SYSTEM_ELEMENT: text
      SYSTEM_ATTRIBUTE: text
      START_TIME: time
      STOP_TIME: time
      ATTRIBUTE_VALUE: number
      ATTRIBUTE_UNITS: text
      ANNOTATION: text
      TIME_OF_LAST_UPDATE: time

  message:
    title: Notices
    confirmed: no
    columns:
      CATEGORY: text
      VALID_FROM_TIME: time
      VALID_TO_TIME: time
      TIME_POSTED: time
      SUBJECT: text
      MESSAGE: text
      POSTING_REF: text
      TIME_OF_LAST_UPDATE: time

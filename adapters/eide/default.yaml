# The profile for every sender that has none of its own. Another profile gives only what differs from this one.
# A path is local names joined by "/", and may end in an @attribute. docs/formats.md explains each key.
senders: ["*"]
schema: built-in

methods:
  PutMeter:
    paths:
      account: Accounts/Account  # from the method's element
      code: AccountDescription/AccountCode  # from the account
      start: AccountDescription/StartTime
      end: AccountDescription/EndTime
      quantity: Quantities/Quantity
      time: Time  # from the quantity
      value: Value
      unit: Units
    time_marks: end
    unit: MWh
    sign: as_sent
  PutSchedule:
    paths:
      account: Schedules/Schedule
      code: ScheduleDescription/AccountCode
      start: ScheduleDescription/StartTime
      end: ScheduleDescription/EndTime
      quantity: Quantities/Quantity
      time: Time
      value: Value
      unit: Units
    time_marks: end
    unit: MW
    sign: as_sent

# The sender's spelling, in any case, and the rule language's.
units:
  MWh: MWh
  kWh: kWh
  MW: MW

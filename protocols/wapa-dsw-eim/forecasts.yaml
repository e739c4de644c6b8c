# Forecasts of non-participating variable energy resources.
lists:
  forecasts:
    title: The forecasts that customers have sent of their variable resources
    id: forecast
    event_time: issued
    sent_by: owner
    attributes:
      resource: {refers_to: resource}
      issued: {type: time}
      reaches: {type: time, title: The end of its last interval}
      step: {unit: min, title: The length of its intervals}

inputs:
  forecast_output:
    title: The output that a forecast expects
    description: A row for a quarter hour needs its interval_end.
    unit: MW
    by: [forecast]
    every: 5min
    sent_by: owner
    sent_between: [0 MW, 20000 MW]

parameters:
  forecast_horizon:
    title: How far ahead a forecast must reach
    source: &forecasts DSW EIM business practice, Operations Overview - Variable Energy Resources Forecast
    value: 5 h
  forecast_refresh:
    title: The longest time from one forecast to the next
    description: Gaps are found by quarter hour, so a limit below 15 minutes would miss some.
    source: *forecasts
    value: 15 min
  forecasts_need_output:
    title: Whether a forecast with no MW at all is faulty
    description: With no, such a row of the list is taken as the operator's log of a forecast that it keeps elsewhere.
    source: *forecasts
    value: no

determinants:
  needs_a_forecast:
    title: Whether a resource is variable and does not take part in the market itself
    source: *forecasts
    formula: resource.variable and non_participating_generator
  forecast_begins:
    title: The start of the first of a forecast's intervals that had not begun when it was issued
    source: *forecasts
    formula: if(forecast.step == 5 min, end_of(5min, forecast.issued - 1 s), end_of(15min, forecast.issued - 1 s))
  time_without_output:
    title: How much of the horizon a forecast gives no MW for
    source: *forecasts
    unit: min
    formula: >
      5 min * count(not exists(forecast_output), from forecast_begins until forecast.issued + forecast_horizon)
      where forecasts_need_output
            or any(exists(forecast_output), from start_of(day, forecast.issued) until end_of(day, forecast.issued + forecast_horizon))
  is_sound:
    title: Whether a forecast reaches far enough, in intervals of the right length, with MW for each
    source: *forecasts
    formula: >
      forecast.reaches - forecast.issued >= forecast_horizon and forecast.step in [5 min, 15 min]
      and time_without_output == 0
  counts:
    title: Whether a sound forecast was issued in the quarter hour
    source: *forecasts
    formula: occurs(forecast, per 15min) and is_sound
  was_forecast:
    title: Whether the resource had one
    source: *forecasts
    visible: owner
    formula: any(counts, by forecast.resource)
  latest_forecast:
    title: When its last sound forecast before the quarter hour was issued, or a day before if there was none
    source: *forecasts
    visible: owner
    formula: >
      max(if(was_forecast, max(forecast.issued where counts, by forecast.resource), start_of(15min) - 24 h),
          from start_of(15min) - 24 h until start_of(15min))
  forecast_gap:
    title: The time from then to its first in the quarter hour or, with none, to the quarter's end
    source: *forecasts
    unit: min
    visible: owner
    formula: if(was_forecast, min(forecast.issued where counts, by forecast.resource), end_of(15min)) - latest_forecast
  forecast_due:
    title: When the next sound forecast was due
    source: *forecasts
    formula: latest_forecast + forecast_refresh
  forecast_is_overdue:
    title: Whether a resource that forecasts itself goes too long without a sound forecast, by the quarter hour's end
    source: *forecasts
    formula: needs_a_forecast and resource.forecast_method == "own" and forecast_gap > forecast_refresh

reports:
  faulty_forecasts:
    title: Forecasts that are too short, have intervals of the wrong length, or lack MW
    source: *forecasts
    by: [forecast]
    every: day
    where: occurs(forecast, per day) and not is_sound
    columns:
      resource: forecast.resource
      issued: forecast.issued
      hours_ahead: round((forecast.reaches - forecast.issued) / 1 h, to 0.01)
      step: forecast.step
      without_output: time_without_output
  late_forecasts:
    title: Quarter hours in which a resource that forecasts itself had gone too long without a sound forecast
    source: *forecasts
    by: [resource]
    every: 15min
    where: start_of(15min) <= now and forecast_is_overdue and forecast_due < now
    columns:
      customer: resource.customer
      minutes_late: &late round((min(latest_forecast + forecast_gap, now) - forecast_due) / 1 min, to 0.01)
  forecast_gaps:
    title: Gaps between forecasts, each in the quarter hour that ends it. One that is open is in the day's last so far.
    source: *forecasts
    adds_to: compliance
    by: [resource]
    every: 15min
    where: >
      start_of(15min) <= now and forecast_is_overdue and forecast_due < now
      and (was_forecast or now < end_of(15min) or end_of(15min) == end_of(day))
    columns:
      customer: resource.customer
      obligation: '"forecast of a variable resource"'
      about: resource
      due: forecast_due
      received: min(forecast.issued where counts, by forecast.resource)
      minutes_late: *late
    optional: [received]
  forecast_methods:
    title: Who forecasts each variable resource. A blank has yet to choose.
    source: *forecasts
    by: [resource]
    every: day
    where: needs_a_forecast
    columns: {customer: resource.customer, method: resource.forecast_method}
    optional: [method]

protocols:
  forecast-method:
    title: Choice of who forecasts a variable resource
    source: *forecasts
    roles:
      customer: {title: The resource's customer}
      operator: {title: The EIM entity}
    fields:
      resource: {title: The resource, refers_to: resource}
      method:
        title: The EIM entity's service, the customer's own forecast or its provider's, or the market operator's service
        one_of: [authority, own, market_operator]
      starts: {title: The first day of it, type: day}
    conditions:
      own_resource: {title: The resource is the customer's, holds: resource.customer == customer}
      is_variable: {title: It is a non-participating variable resource, holds: needs_a_forecast}
      not_backdated: {title: It starts today or later, holds: "starts >= start_of(day, now)"}
    states:
      chosen: {title: Chosen, final: yes}
    events:
      choose:
        title: Chosen
        by: customer
        opens: yes
        needs: [resource, method, starts]
        if: [own_resource, is_variable, not_backdated]
        to: chosen
        effects:
          - {record: resources, id: resource, from: starts, set: {forecast_method: method}}
          - {notify: operator, text: "From {starts}, the forecast method of {resource} is {method}."}

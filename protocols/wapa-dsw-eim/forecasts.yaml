# Forecasts of non-participating variable energy resources.
lists:
  forecasts:
    title: The forecasts that customers have sent of their variable resources
    id: forecast
    event_time: issued
    attributes:
      resource: {refers_to: resource}
      issued: {type: time}
      reaches: {type: time, title: The end of its last interval}
      step: {unit: min, title: The length of its intervals}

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

determinants:
  needs_a_forecast:
    title: Whether a resource is variable and does not take part in the market itself
    source: *forecasts
    formula: resource.variable and non_participating_generator
  is_sound:
    title: Whether a forecast reaches far enough, in intervals of the right length
    source: *forecasts
    formula: forecast.reaches - forecast.issued >= forecast_horizon and forecast.step in [5 min, 15 min]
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

reports:
  faulty_forecasts:
    title: Forecasts that are too short, or have intervals of the wrong length
    source: *forecasts
    by: [forecast]
    every: day
    where: occurs(forecast, per day) and not is_sound
    columns:
      resource: forecast.resource
      issued: forecast.issued
      hours_ahead: round((forecast.reaches - forecast.issued) / 1 h, to 0.01)
      step: forecast.step
  late_forecasts:
    title: Quarter hours in which a resource that forecasts itself had gone too long without a sound forecast
    source: *forecasts
    by: [resource]
    every: 15min
    where: needs_a_forecast and resource.forecast_method == "own" and forecast_gap > forecast_refresh
    columns:
      customer: resource.customer
      minutes_late: round((forecast_gap - forecast_refresh) / 1 min, to 0.01)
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

# The settings of `gridsettle auction rights` where no option says otherwise. That form has no tariff to ask.
step_mw: 0.001
price_places: 6
pricing: path

# For proposing X-factors. The paper gives no method, so these two are placeholders.
confidence: 0.95
x_factor_places: 2

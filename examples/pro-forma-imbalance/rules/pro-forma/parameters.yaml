parameters:
  band_1_share: {title: Band 1 ends at this share of the schedule, source: &i Schedules 4 and 9 (i), value: 1.5%}
  band_1_least: {title: Band 1 is at least this wide, source: *i, value: 2 MW}
  band_2_share: {title: Band 2 ends at this share of the schedule, source: &ii Schedules 4 and 9 (ii), value: 7.5%}
  band_2_least: {title: Band 2 reaches at least this far, source: *ii, value: 10 MW}
  band_2_short: {title: Share of cost charged in band 2, source: *ii, value: 110%}
  band_2_long: {title: Share of cost credited in band 2, source: *ii, value: 90%}
  band_3_short: {title: Share of cost charged in band 3, source: &iii Schedules 4 and 9 (iii), value: 125%}
  band_3_long: {title: Share of cost credited in band 3, source: *iii, value: 75%}

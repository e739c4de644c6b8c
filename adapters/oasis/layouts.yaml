# How CAISO lays out its OASIS price reports. docs/formats.md says which parts are confirmed.

# The clock of the download time in a file's name.
file_name_zone: America/Los_Angeles

# For each field, the columns that may hold it. A file has the first layout whose every field it holds once.
# `item` tells prices from their components, and `market` tells reports with one layout apart.
csv:
  nodal:
    start: [INTERVALSTARTTIME_GMT]
    end: [INTERVALENDTIME_GMT]
    node: [NODE]
    market: [MARKET_RUN_ID]
    item: [LMP_TYPE]
    value: [MW, PRC, VALUE]
  ancillary:
    start: [INTERVALSTARTTIME_GMT]
    end: [INTERVALENDTIME_GMT]
    product: [ANC_TYPE]
    region: [ANC_REGION]
    market: [MARKET_RUN_ID]
    item: [XML_DATA_ITEM]
    value: [MW]
  load_point:
    start: [INTERVAL_START_GMT]
    end: [INTERVAL_END_GMT]
    node: [RESOURCE_NAME]
    market: [MKT_TYPE]
    item: [DATA_ITEM]
    value: [VALUE]
  rights:
    start: [START_DATE_GMT]
    end: [END_DATE_GMT]
    node: [APNODE_ID]
    time_of_use: [TIME_OF_USE]
    item: [XML_DATA_ITEM]
    value: [APNODE_ID_PRICE]

# The same for the children of REPORT_HEADER and REPORT_DATA. XML names its report, so one layout serves all.
xml:
  report: [REPORT]
  start: [INTERVAL_START_GMT, START_DATE_GMT]
  end: [INTERVAL_END_GMT, END_DATE_GMT]
  node: [RESOURCE_NAME]
  region: [RESOURCE_NAME]
  market: [MKT_TYPE]
  item: [DATA_ITEM]
  value: [VALUE]

# An item that is neither a price nor a component is refused, so that a misspelt price cannot go missing.
reports:
  PRC_LMP:
    layout: nodal
    markets: [DAM]
    minutes: 60
    keys: [node]
    unit: USD/MWh
    prices: &lmp [LMP, LMP_PRC]
    components: &lmp_parts [MCE, MCC, MCL, MGHG, LMP_ENE_PRC, LMP_CONG_PRC, LMP_LOSS_PRC, LMP_GHG_PRC]
  PRC_RTPD_LMP:
    layout: nodal
    markets: [RTPD]
    minutes: 15
    keys: [node]
    unit: USD/MWh
    prices: *lmp
    components: *lmp_parts
  PRC_HASP_LMP:
    layout: nodal
    markets: [HASP]
    minutes: 15
    keys: [node]
    unit: USD/MWh
    prices: *lmp
    components: *lmp_parts
  PRC_INTVL_LMP:
    layout: nodal
    markets: [RTM]
    minutes: 5
    keys: [node]
    unit: USD/MWh
    prices: *lmp
    components: *lmp_parts
  PRC_RTM_LAP:
    layout: load_point
    except_markets: [DAM, RUC]  # its own MKT_TYPE is not confirmed
    minutes: 60
    keys: [node]
    unit: USD/MWh
    prices: *lmp
    components: *lmp_parts
  PRC_AS:
    layout: ancillary
    markets: [DAM, HASP]
    minutes: 60
    keys: [product, region, market]
    unit: USD/MWh  # dollars for a MW held for an hour
    prices: [RU_CLR_PRC, RD_CLR_PRC, SP_CLR_PRC, NS_CLR_PRC, RMU_CLR_PRC, RMD_CLR_PRC]
    keys_from_item:  # XML has no ANC_TYPE
      product: {RU_CLR_PRC: RU, RD_CLR_PRC: RD, SP_CLR_PRC: SR, NS_CLR_PRC: NR, RMU_CLR_PRC: RMU, RMD_CLR_PRC: RMD}
  CRR_CLEARING:
    layout: rights
    end_is_inclusive: yes
    keys: [node, time_of_use]  # a node has an on-peak and an off-peak price for the same term
    unit: USD/MW
    prices: [ON_PRC, LT_OFF_PRC]
    keys_from_item:
      time_of_use: {ON_PRC: "ON", LT_OFF_PRC: "OFF"}

# The reports that can be downloaded, which are those by node, and what a query for each says.
# A workspace's settings may name another version.
queries:
  PRC_LMP: {market_run_id: DAM, version: 1}
  PRC_RTPD_LMP: {market_run_id: RTPD, version: 2}
  PRC_HASP_LMP: {market_run_id: HASP, version: 1}
  PRC_INTVL_LMP: {market_run_id: RTM, version: 1}
  PRC_RTM_LAP: {market_run_id: RTM, version: 6}  # not confirmed: seen in one client, with no reply

# The most that one query may ask for.
limits: {days: 30, nodes: 10}

# The ERR_CODEs that mean there are no such prices, that the query may work later, and that its version is wrong.
error_codes: {no_data: "1000", ask_again: "1015", bad_version: "1020"}

# What to do about an ERR_CODE.
errors:
  "1000": Check the dates, the market and the node names of the query, or ask again once the prices are published.
  "1004": Ask for 30 days or fewer at a time.
  "1015": Ask again in a little while.
  "1017": Ask for 10 nodes or fewer at a time.
  "1020": Correct the version in the query.

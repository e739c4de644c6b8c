title: Green Button downloads of one meter
files: greenbutton_*.xml
fixed:
  resource: HOUSE

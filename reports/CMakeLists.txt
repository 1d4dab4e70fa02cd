pinproof_layer(reports
  USES pinproof_formats
  HIDES pugixml::pugixml)

pinproof_layer(contract
  LIGHT "load|lint"
  USES pinproof_formats)

include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
pinproof_embed(pinproof_contract suites scenarios compat)

pinproof_layer(reports
  LIGHT ALL
  USES pinproof_formats
  HIDES pugixml::pugixml)
target_compile_definitions(pinproof_reports PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")

# The HTML report carries its style and its script with it.
file(READ writers/html/page.css page_style)
file(READ writers/html/page.js page_script)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS writers/html/page.css writers/html/page.js)
configure_file(writers/html/assets.hpp.in ${PROJECT_BINARY_DIR}/generated/reports/writers/html/assets.hpp @ONLY)
target_include_directories(pinproof_reports PRIVATE ${PROJECT_BINARY_DIR}/generated)

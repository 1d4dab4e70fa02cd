pinproof_layer(reports
  USES pinproof_formats
  HIDES pugixml::pugixml)
target_compile_definitions(pinproof_reports PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")

# The HTML report carries its style and its script with it.
file(READ html/page.css page_style)
file(READ html/page.js page_script)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS html/page.css html/page.js)
configure_file(html/assets.hpp.in ${PROJECT_BINARY_DIR}/generated/reports/html/assets.hpp @ONLY)
target_include_directories(pinproof_reports PRIVATE ${PROJECT_BINARY_DIR}/generated)

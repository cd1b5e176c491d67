find_package(GDAL CONFIG QUIET)
if(NOT GDAL_FOUND OR GDAL_VERSION VERSION_LESS 3.6)
  polyframe_host_missing(GDAL "GDAL 3.6 or later (libgdal-dev)")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(gdal_Polyframe MODULE ${sources})
polyframe_configure(gdal_Polyframe)
polyframe_export_only(gdal_Polyframe GDALRegister_Polyframe)
target_link_libraries(gdal_Polyframe PRIVATE Polyframe::polyframe GDAL::GDAL)
set(plugins "${CMAKE_CURRENT_BINARY_DIR}/gdalplugins")
set_target_properties(gdal_Polyframe PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${plugins}")

# GDAL looks beside its own library.
get_target_property(gdal_library GDAL::GDAL LOCATION)
cmake_path(REPLACE_FILENAME gdal_library gdalplugins OUTPUT_VARIABLE stock_plugins)
set(POLYFRAME_GDAL_INSTALL_DIR "${stock_plugins}" CACHE STRING "Where the GDAL driver is installed")
install(TARGETS gdal_Polyframe LIBRARY DESTINATION "${POLYFRAME_GDAL_INSTALL_DIR}" COMPONENT gdal)

# Setting GDAL_DRIVER_PATH hides the stock folder, so that is named too.
string(REPLACE "'" "'\\''" quoted_plugins "${plugins}")
string(CONFIGURE [=[
case ":${GDAL_DRIVER_PATH-}:" in
  *:'@quoted_plugins@':*) ;;
  *) export GDAL_DRIVER_PATH='@quoted_plugins@':"${GDAL_DRIVER_PATH:-@stock_plugins@}" ;;
esac]=] environment @ONLY)
polyframe_add_environment("${environment}")

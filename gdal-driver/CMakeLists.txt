find_package(GDAL CONFIG QUIET)
if(NOT GDAL_FOUND OR GDAL_VERSION VERSION_LESS 3.6)
  polyframe_host_missing(GDAL "GDAL 3.6 or later (libgdal-dev)")
endif()
find_package(Iconv REQUIRED) # For the core. In a conda environment it is a library of its own.
find_package(TIFF REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(gdal_objects OBJECT ${sources})
polyframe_configure(gdal_objects)
target_compile_options(gdal_objects PRIVATE -ffunction-sections -fdata-sections)
target_include_directories(gdal_objects PRIVATE .)
target_link_libraries(gdal_objects PRIVATE Polyframe::polyframe GDAL::GDAL)

# Two modules, each with what its entry point reaches. GDAL loads the first in every program, so that one only
# registers and identifies, with libraries that GDAL has loaded anyway.
set(plugins "${CMAKE_CURRENT_BINARY_DIR}/gdalplugins")
add_library(gdal_Polyframe MODULE $<TARGET_OBJECTS:gdal_objects>)
polyframe_export_only(gdal_Polyframe GDALRegister_Polyframe)
# A sanitizer's tables reach everything.
string(COMPARE EQUAL "${POLYFRAME_SANITIZE}" "" is_plain)
target_link_libraries(gdal_Polyframe PRIVATE $<IF:${is_plain},$<TARGET_FILE:polyframe>,polyframe>
  GDAL::GDAL TIFF::TIFF Iconv::Iconv ${CMAKE_DL_LIBS})
set_target_properties(gdal_Polyframe PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${plugins}")

add_library(gdal_codec MODULE $<TARGET_OBJECTS:gdal_objects>)
polyframe_export_only(gdal_codec PolyframeGdalCodec)
target_link_libraries(gdal_codec PRIVATE Polyframe::polyframe GDAL::GDAL ${CMAKE_DL_LIBS})
set_target_properties(gdal_codec PROPERTIES
  PREFIX "" OUTPUT_NAME codec LIBRARY_OUTPUT_DIRECTORY "${plugins}/polyframe")
add_dependencies(gdal_Polyframe gdal_codec)

# GDAL looks beside its own library.
get_target_property(gdal_library GDAL::GDAL LOCATION)
cmake_path(REPLACE_FILENAME gdal_library gdalplugins OUTPUT_VARIABLE stock_plugins)
set(POLYFRAME_GDAL_INSTALL_DIR "${stock_plugins}" CACHE STRING "Where the GDAL driver is installed")
install(TARGETS gdal_Polyframe LIBRARY DESTINATION "${POLYFRAME_GDAL_INSTALL_DIR}" COMPONENT gdal)
install(TARGETS gdal_codec LIBRARY DESTINATION "${POLYFRAME_GDAL_INSTALL_DIR}/polyframe" COMPONENT gdal)

# Shell code that lets GDAL find `folder`. Setting GDAL_DRIVER_PATH hides the stock folder, so that is named too.
function(gdal_environment result folder)
  string(REPLACE "'" "'\\''" folder "${folder}")
  string(CONFIGURE [=[
case ":${GDAL_DRIVER_PATH-}:" in
  *:'@folder@':*) ;;
  *) export GDAL_DRIVER_PATH='@folder@':"${GDAL_DRIVER_PATH:-@stock_plugins@}" ;;
esac
]=] code @ONLY)
  set(${result} "${code}" PARENT_SCOPE)
endfunction()

gdal_environment(code "${plugins}")
polyframe_add_environment("${code}")
cmake_path(ABSOLUTE_PATH POLYFRAME_GDAL_INSTALL_DIR BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE installed)
gdal_environment(code "${installed}")
file(GENERATE OUTPUT installed/env.sh CONTENT "${code}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/installed/env.sh" DESTINATION "${POLYFRAME_GDAL_INSTALL_DIR}/polyframe"
  COMPONENT gdal)

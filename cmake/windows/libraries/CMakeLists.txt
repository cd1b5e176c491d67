# Builds one of the libraries whose Debian source has no build of its own that suits MinGW: LIBRARY, from SOURCE.
cmake_minimum_required(VERSION 3.22)
project(WindowsLibrary C CXX)

function(install_pkg_config name libraries flags)
  file(CONFIGURE OUTPUT ${name}.pc @ONLY CONTENT [[
Name: @name@
Description: @name@
Version: @VERSION@
Libs: -L@CMAKE_INSTALL_PREFIX@/lib @libraries@
Cflags: -I@CMAKE_INSTALL_PREFIX@/include @flags@
]])
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION lib/pkgconfig)
endfunction()

if(LIBRARY STREQUAL "z")
  file(GLOB sources "${SOURCE}/*.c")
  add_library(z STATIC ${sources})
  install(FILES "${SOURCE}/zlib.h" "${SOURCE}/zconf.h" DESTINATION include)
elseif(LIBRARY STREQUAL "lcms2")
  file(GLOB sources "${SOURCE}/src/*.c")
  add_library(lcms2 STATIC ${sources})
  target_include_directories(lcms2 PRIVATE "${SOURCE}/include")
  install(FILES "${SOURCE}/include/lcms2.h" DESTINATION include)
  install_pkg_config(lcms2 -llcms2 "")
elseif(LIBRARY STREQUAL "raw_r")
  file(GLOB sources "${SOURCE}/src/*/*.cpp" "${SOURCE}/src/libraw_datastream.cpp" "${SOURCE}/src/libraw_c_api.cpp")
  list(FILTER sources EXCLUDE REGEX "_ph\\.cpp$") # Placeholders, for a library without processing.
  add_library(raw_r STATIC ${sources})
  target_include_directories(raw_r PRIVATE "${SOURCE}" "${CMAKE_INSTALL_PREFIX}/include")
  target_compile_definitions(raw_r PRIVATE LIBRAW_NODLL USE_JPEG USE_JPEG8 USE_ZLIB)
  # Files that start from the same header of macros can be one unit, which takes a third of the time.
  set_target_properties(raw_r PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${sources})
    file(STRINGS "${source}" includes REGEX "^#include")
    if(includes MATCHES "^#include \"../../internal/([a-z_]+_defs).h\"$")
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
    endif()
  endforeach()
  install(DIRECTORY "${SOURCE}/libraw" DESTINATION include FILES_MATCHING PATTERN "*.h")
  install_pkg_config(libraw_r "-lraw_r -ljpeg -lz -lws2_32" -DLIBRAW_NODLL)
endif()
install(TARGETS ${LIBRARY})

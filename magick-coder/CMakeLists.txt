find_package(PkgConfig REQUIRED)
pkg_check_modules(MagickCore QUIET MagickCore>=6.9)
if(NOT MagickCore_FOUND)
  polyframe_host_missing(MAGICK "ImageMagick's development package (libmagickcore-dev)")
endif()

string(REGEX MATCH "^[0-9]+\\.[0-9]+\\.[0-9]+" release "${MagickCore_VERSION}")
string(REGEX MATCH "Q[0-9]+(HDRI)?" quantum "${MagickCore_LIBRARIES}")
set(POLYFRAME_MAGICK_STOCK_DIR "${MagickCore_LIBDIR}/ImageMagick-${release}/modules-${quantum}/coders"
  CACHE PATH "The folder of ImageMagick's own coder modules")
set(POLYFRAME_MAGICK_INSTALL_DIR "${POLYFRAME_MAGICK_STOCK_DIR}" CACHE PATH "Where the ImageMagick coder is installed")
if(NOT IS_DIRECTORY "${POLYFRAME_MAGICK_STOCK_DIR}")
  polyframe_host_missing(MAGICK "ImageMagick's folder of coder modules (${POLYFRAME_MAGICK_STOCK_DIR})")
endif()

add_library(magick_sdk INTERFACE)
list(REMOVE_ITEM MagickCore_CFLAGS_OTHER -fopenmp)
string(REGEX MATCH "^[0-9]+" major "${release}")
target_compile_definitions(magick_sdk INTERFACE POLYFRAME_MAGICK_MAJOR=${major})
target_compile_options(magick_sdk INTERFACE ${MagickCore_CFLAGS_OTHER})
target_include_directories(magick_sdk SYSTEM INTERFACE ${MagickCore_INCLUDE_DIRS})
target_link_libraries(magick_sdk INTERFACE ${MagickCore_LINK_LIBRARIES})

# The build folder has the layout of an installation.
set(coders "${CMAKE_CURRENT_BINARY_DIR}/coders")

# ImageMagick wants a file and two exported functions for each module. They are made from the core's format table.
add_executable(magick_generate registrar/generate.cpp)
target_link_libraries(magick_generate PRIVATE polyframe)
add_custom_command(OUTPUT modules.cpp COMMAND magick_generate modules.cpp "${coders}" DEPENDS magick_generate VERBATIM)
# The linter reads unity files before anything is built.
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/modules.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(magick_registrar MODULE registrar/registrar.cpp "${CMAKE_CURRENT_BINARY_DIR}/modules.cpp")
target_compile_definitions(magick_registrar PRIVATE POLYFRAME_STOCK_DIR="${POLYFRAME_MAGICK_STOCK_DIR}")
target_compile_options(magick_registrar PRIVATE -fno-exceptions) # So that it needs no C++ runtime.
target_link_libraries(magick_registrar PRIVATE ${CMAKE_DL_LIBS})
polyframe_export_only(magick_registrar "Register*Image" "Unregister*Image")

file(GLOB codec_sources CONFIGURE_DEPENDS *.cpp read/*.cpp write/*.cpp)
add_library(magick_codec MODULE ${codec_sources})
target_link_libraries(magick_codec PRIVATE polyframe)
target_include_directories(magick_codec SYSTEM PRIVATE "${POLYFRAME_XXHASH_DIR}")
polyframe_export_only(magick_codec PolyframeReadImage PolyframeWriteImage)

foreach(part generate registrar codec)
  polyframe_configure(magick_${part})
  target_include_directories(magick_${part} PRIVATE .)
  target_link_libraries(magick_${part} PRIVATE magick_sdk)
  set_target_properties(magick_${part} PROPERTIES
    PREFIX "" OUTPUT_NAME ${part} LIBRARY_OUTPUT_DIRECTORY "${coders}/polyframe")
endforeach()
add_dependencies(magick_registrar magick_codec)

# Shell code that puts the modules in `folder` ahead of ImageMagick's own.
function(magick_environment result folder)
  string(REPLACE "'" "'\\''" folder "${folder}")
  string(REPLACE "'" "'\\''" stock "${POLYFRAME_MAGICK_STOCK_DIR}")
  file(READ env.sh.in template)
  string(CONFIGURE "${template}" code @ONLY)
  set(${result} "${code}" PARENT_SCOPE)
endfunction()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS env.sh.in)

magick_environment(code "${coders}")
polyframe_add_environment("${code}")
cmake_path(ABSOLUTE_PATH POLYFRAME_MAGICK_INSTALL_DIR BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE installed)
magick_environment(code "${installed}")
file(GENERATE OUTPUT installed/env.sh CONTENT "${code}")

set(private "${POLYFRAME_MAGICK_INSTALL_DIR}/polyframe")
install(DIRECTORY "${coders}/" DESTINATION "${POLYFRAME_MAGICK_INSTALL_DIR}" COMPONENT magick
  FILES_MATCHING PATTERN "*.la")
install(TARGETS magick_registrar magick_codec LIBRARY DESTINATION "${private}" COMPONENT magick)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/installed/env.sh" DESTINATION "${private}" COMPONENT magick)
install(PROGRAMS divert DESTINATION "${private}" COMPONENT magick)

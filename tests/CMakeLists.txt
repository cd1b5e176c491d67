# File builders, written apart from the core so that the two check each other. The demo uses them too.
find_package(JPEG REQUIRED)
file(GLOB fixture_sources CONFIGURE_DEPENDS fixtures/*.cpp)
if(WIN32) # support/windows asks Linux's libheif.
  list(FILTER fixture_sources EXCLUDE REGEX "/heif_codec.cpp$")
else()
  find_library(POLYFRAME_HEIF_LIBRARY heif REQUIRED)
endif()
add_library(fixtures STATIC EXCLUDE_FROM_ALL ${fixture_sources})
polyframe_configure(fixtures)
target_include_directories(fixtures PUBLIC .)
target_link_libraries(fixtures PRIVATE JPEG::JPEG ${POLYFRAME_HEIF_LIBRARY})
target_include_directories(fixtures SYSTEM PRIVATE "${POLYFRAME_HEIF_DIR}")
if(POLYFRAME_SANITIZE) # Drawing the test pictures would take longer than the tests.
  target_compile_options(fixtures PRIVATE -fno-sanitize=all -O2)
endif()

add_subdirectory(demo)
add_subdirectory(systems/judge)
if(POLYFRAME_BENCH)
  add_subdirectory(bench)
endif()
if((POLYFRAME_TESTS AND NOT CMAKE_CROSSCOMPILING) OR POLYFRAME_FUZZ)
  add_subdirectory(fuzz)
endif()

if(POLYFRAME_TESTS)
  file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
  add_library(test_support STATIC ${support_sources})
  polyframe_configure(test_support)
  target_link_libraries(test_support PUBLIC fixtures)
  if(WIN32)
    find_path(POLYFRAME_BOOST_DIR boost/test/unit_test.hpp REQUIRED)
    target_include_directories(test_support SYSTEM PUBLIC "${POLYFRAME_BOOST_DIR}")
    target_sources(test_support PRIVATE support/windows/system.cpp support/windows/heif_relay.cpp)
    set_source_files_properties(support/windows/system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    target_compile_options(test_support PUBLIC -include "${CMAKE_CURRENT_SOURCE_DIR}/support/windows/setenv.h"
      -Wa,-mbig-obj)
  else()
    find_package(Boost CONFIG REQUIRED COMPONENTS unit_test_framework)
    target_sources(test_support PRIVATE support/posix/system.cpp)
    target_link_libraries(test_support PUBLIC Boost::unit_test_framework)
  endif()
  set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # It includes Boost.Test first.
  set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
    "SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

  set(timeout 600)
  if(CMAKE_CROSSCOMPILING) # An emulator is many times slower.
    set(timeout 3600)
  endif()

  # One program from this folder's sources. Each name_test.cpp holds the suite `name`, which is one CTest test.
  function(polyframe_add_tests name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(${name}_tests ${sources})
    polyframe_configure(${name}_tests)
    # Boost.Test's macros take long to optimise. GCC takes the files of a unity build for headers.
    target_compile_options(${name}_tests PRIVATE -O0 $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    target_link_libraries(${name}_tests PRIVATE test_support ${ARGN})
    foreach(source ${sources})
      if(source MATCHES "([a-z0-9_]+)_test.cpp$")
        add_test(NAME ${name}.${CMAKE_MATCH_1} COMMAND sh -c ". \"$0\" && exec \"$@\""
          "${PROJECT_BINARY_DIR}/env.sh" ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${name}_tests>
          --run_test=${CMAKE_MATCH_1})
        set_tests_properties(${name}.${CMAKE_MATCH_1} PROPERTIES TIMEOUT ${timeout} SKIP_RETURN_CODE 77)
      endif()
    endforeach()
  endfunction()

  add_subdirectory(unit)
  if(CMAKE_CROSSCOMPILING)
    add_subdirectory(systems)
  endif()
  polyframe_add_host(GDAL hosts/gdal)
  polyframe_add_host(MAGICK hosts/magick)
  polyframe_add_host(GIMP hosts/gimp)
  polyframe_add_host(CLI cli)
  if(POLYFRAME_GDAL AND POLYFRAME_MAGICK AND POLYFRAME_GIMP)
    add_subdirectory(install)
    add_subdirectory(recipes)
  endif()
endif()

# What the core, the hosts and the tests share.

function(polyframe_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wformat=2 -Wno-missing-field-initializers
    $<$<BOOL:${POLYFRAME_WERROR}>:-Werror>)
  # Where products are fused with sums, as on arm64, the pixels would be others.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  get_target_property(type ${target} TYPE)
  if(WIN32 AND type STREQUAL "EXECUTABLE" AND POLYFRAME_DLLS) # They are loaded from beside the program.
    add_custom_command(TARGET ${target} POST_BUILD
      COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${POLYFRAME_DLLS} $<TARGET_FILE_DIR:${target}>)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# Makes a module export the named C functions (shell patterns) and nothing else, and drop what they do not reach.
function(polyframe_export_only target)
  set(script "${CMAKE_CURRENT_BINARY_DIR}/${target}.map")
  if(APPLE)
    list(JOIN ARGN "\n_" names)
    file(CONFIGURE OUTPUT "${script}" CONTENT "_${names}\n")
    target_link_options(${target} PRIVATE "LINKER:-exported_symbols_list,${script}" LINKER:-dead_strip
      LINKER:-dead_strip_dylibs)
  else() # Every linker for ELF takes these.
    file(CONFIGURE OUTPUT "${script}" CONTENT "{ global: ${ARGN}; local: *; };\n")
    target_link_options(${target} PRIVATE "LINKER:--version-script=${script}" LINKER:--no-undefined LINKER:--as-needed
      LINKER:--gc-sections)
  endif()
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${script}")
endfunction()

function(polyframe_add_host host folder)
  if(POLYFRAME_${host})
    add_subdirectory(${folder})
  endif()
endfunction()

# Ends a host's CMakeLists.txt: with a message under AUTO, with an error under ON or when tests are built.
macro(polyframe_host_missing host what)
  if(POLYFRAME_${host} STREQUAL "AUTO" AND NOT POLYFRAME_TESTS)
    message(NOTICE "Polyframe: leaving out the ${host} part, because ${what} was not found")
    return()
  endif()
  message(FATAL_ERROR "${what} was not found. Install it, or set POLYFRAME_${host}=OFF.")
endmacro()

# Adds shell code to env.sh, which lets the hosts find the plug-ins in the build folder.
function(polyframe_add_environment code)
  set_property(GLOBAL APPEND_STRING PROPERTY POLYFRAME_ENVIRONMENT "${code}\n")
endfunction()

function(polyframe_write_environment)
  get_property(code GLOBAL PROPERTY POLYFRAME_ENVIRONMENT)
  file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/env.sh"
    CONTENT "# Source this file, and the hosts find the plug-ins of this build.\n${code}")
endfunction()
